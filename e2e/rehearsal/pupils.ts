import { writeWorkbook } from '../../src/platform/sheets/write-workbook.ts';
import { idCheckCharacter } from '../../src/rules/identity.ts';

/** Pupil 1 is the strongest in every subject, and pupil 31, who moves to the city in grade 9, the weakest. */
export const PUPILS = [...'赵钱孙李周吴郑王冯陈褚卫蒋沈韩杨朱秦尤许何吕施张孔曹严华金魏陶'].map((surname, at) => {
  const place = at + 1;
  const digits = `99009920110308${100 + place}`;
  return {
    place,
    name: `${surname}示例`,
    idNumber: digits + idCheckCharacter(digits),
    school: place % 2 === 0 || place === 31 ? '一初' : '二初',
  };
});

export const nameOf = (place) => PUPILS[place - 1].name;
export const pupilsOf = (school) => PUPILS.filter((pupil) => pupil.school === school);

/** The two cells by which a file names a pupil, once they have their account. */
export const keyOf = (city, place) => [city.accounts[nameOf(place)].username, nameOf(place)];

/** A workbook as offices make them: a title above the header, padded headers and an empty row. */
export const untidy = (title, [header, first, ...rest]) =>
  writeWorkbook([{ name: 'Sheet1', rows: [[title], [], header.map((name) => ` ${name} `), first, [], ...rest] }]);
