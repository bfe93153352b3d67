import { isDate, isNumber } from './answers.ts';
import {
  CORRECTABLE,
  type Condition,
  type Definition,
  EFFECT_FIELDS,
  type FormField,
  hasChoices,
  PE_REQUESTS,
  PUBLIC_EFFECTS,
  takesFiles,
} from './model.ts';

function conditionFault(when: Condition | null, earlier: FormField[]): string | null {
  if (!when) return null;
  const field = earlier.find(({ key }) => key === when.key);
  if (!field || takesFiles(field)) return '条件须依据排在它前面的一个填写项';
  if (!when.value) return '条件还没有填完';
  if (field.kind === 'number') return isNumber(when.value) ? null : '条件的值须是数字';
  if (field.kind === 'date' || field.from === 'birthDate')
    return isDate(when.value) ? null : '条件的值须是日期，如 2011-03-08';
  if (when.test === 'atLeast' || when.test === 'atMost') return '只有数字和日期可以比大小';
  return hasChoices(field) && !field.source && !field.choices.includes(when.value)
    ? `“${field.label}”没有“${when.value}”这个选项`
    : null;
}

function fieldFault(field: FormField, earlier: FormField[]): string | null {
  if (earlier.some(({ key, label }) => key === field.key || label === field.label)) return '与前面的填写项重名';
  if (hasChoices(field) && !field.source && field.choices.length === 0) return '至少要有一个选项';
  if (new Set(field.choices).size < field.choices.length) return '选项重复';
  if (field.kind === 'record' && !field.from) return '请选择取哪一项报名信息';
  return conditionFault(field.when, earlier);
}

function effectFault({ effect, fields, noticeDays }: Definition): string | null {
  if (noticeDays > 0 && !PUBLIC_EFFECTS.includes(effect)) return '这类申请涉及隐私，不能公示';
  if (effect === 'correction' && !fields.some(({ key, kind }) => key in CORRECTABLE && kind !== 'record'))
    return '至少要保留一个可更正的项目';
  const isFit = (key: string): boolean =>
    fields.some(
      (one) => one.key === key && one.required && !one.when && one.kind === (key === 'needs' ? 'choices' : 'choice'),
    );
  if (!(EFFECT_FIELDS[effect] ?? []).every(isFit)) return '生效时要用的选择项必须保留、必填，且不带条件';
  const requests = effect === 'pe' ? fields.find(({ key }) => key === 'request')!.choices : [];
  return requests.every((one) => Object.values(PE_REQUESTS).includes(one)) ? null : '申请事项只能是“免考”或“缓考”';
}

/** Why a form cannot be used, each as a sentence that names its field or step. */
export function definitionFaults(definition: Definition): string[] {
  const { fields, steps } = definition;
  const named = (name: string, fault: string | null): string | null => fault && `${name}：${fault}`;
  return [
    ...fields.map((field, at) => named(`填写项“${field.label}”`, fieldFault(field, fields.slice(0, at)))),
    ...steps.map(({ name, by, accountIds, when }) =>
      named(
        `环节“${name}”`,
        by === 'people' && accountIds.length === 0 ? '请指定审批人' : conditionFault(when, fields),
      ),
    ),
    steps.every(({ when }) => when) ? '至少要有一个不带条件的审批环节' : null,
    effectFault(definition),
  ].filter((fault) => fault !== null);
}
