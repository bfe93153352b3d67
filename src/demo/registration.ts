import { candidateImporter } from '../modules/registration/index.ts';
import { type DemoYear, importRows } from './model.ts';

export async function demoRegistration(demo: DemoYear): Promise<void> {
  const rows = demo.pupils.map((pupil) => [
    pupil.registrationNumber,
    pupil.name,
    pupil.school.name,
    pupil.className,
    pupil.idNumber,
    pupil.tags.join(' '),
  ]);
  await importRows(demo, candidateImporter, ['报名号', '姓名', '学校', '班级', '身份证号', '资格标记'], rows);
}
