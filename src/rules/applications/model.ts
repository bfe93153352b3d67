// Shared with the pages, so it imports nothing.

export const FIELD_KINDS = {
  text: '单行文字',
  paragraph: '多行文字',
  number: '数字',
  date: '日期',
  choice: '单选',
  choices: '多选',
  attachment: '附件',
  signature: '签名',
  record: '取自报名信息',
} as const;

export const RECORD_VALUES = {
  name: '姓名',
  sex: '性别',
  birthDate: '出生日期',
  ethnicity: '民族',
  school: '学校',
  className: '班级',
  kind: '考生类别',
  registrationNumber: '报名号',
  ticketNumber: '准考证号',
  household: '户籍所在地',
  address: '家庭住址',
  guardianName: '监护人',
} as const;

/** The fields of a registration that a correction can change. A form's field of the same key holds the new value. */
export const CORRECTABLE = {
  name: '姓名',
  idNumber: '身份证号',
  sex: '性别',
  birthDate: '出生日期',
  ethnicity: '民族',
  studentNumber: '学籍号',
  household: '户籍所在地',
  address: '家庭住址',
  guardianName: '监护人',
  guardianPhone: '联系电话',
} as const;

/** Choices that follow the year's set-up. */
export const SOURCES = {
  bonusItems: '本年度的加分项目和优先录取',
  peEvents: '本年度的体育项目',
  subjects: '本年度的科目',
} as const;
export const TESTS = { is: '是', isNot: '不是', atLeast: '不小于', atMost: '不大于' } as const;
export const APPROVERS = { junior: '学校', county: '县区', city: '市', people: '指定人员' } as const;

export const EFFECTS = {
  none: '只记录结果',
  answer: '书面答复',
  bonus: '计入加分或优先录取',
  tag: '设置资格标记',
  pe: '登记体育免考或缓考',
  correction: '更正报名信息',
  need: '安排单独考场，并列入考点名单',
  review: '告知复核结果，有误的更正成绩',
} as const;
export type Effect = keyof typeof EFFECTS;

/** The keys of the fields that an effect reads. */
export const EFFECT_FIELDS: Partial<Record<Effect, string[]>> = {
  bonus: ['item'],
  tag: ['tag'],
  pe: ['request', 'event'],
  need: ['needs'],
  review: ['subject'],
};
/** The others concern health or marks, or have nothing to object to. */
export const PUBLIC_EFFECTS: Effect[] = ['bonus', 'tag', 'none'];
export const PE_REQUESTS = { exempt: '免考', defer: '缓考' };

export const STATES = {
  draft: '草稿',
  waiting: '审批中',
  returned: '已退回',
  noticed: '公示中',
  approved: '已通过',
  rejected: '未通过',
  withdrawn: '已撤回',
} as const;
export type State = keyof typeof STATES;

export const ACTIONS = {
  submit: '提交',
  approve: '同意',
  reject: '不同意',
  return: '退回修改',
  hand: '转交',
  withdraw: '撤回',
  skip: '跳过',
  notice: '开始公示',
  blocked: '未能生效',
  finish: '办结',
} as const;
export type Action = keyof typeof ACTIONS;

export const LIMITS = { fields: 40, steps: 10, line: 100, paragraph: 2000, megabytes: 10, filesInField: 6, files: 20 };
/** Between the picks of a field that takes several. */
export const BETWEEN = '\n';

export interface Condition {
  key: string;
  test: keyof typeof TESTS;
  value: string;
}

export interface FormField {
  key: string;
  label: string;
  kind: keyof typeof FIELD_KINDS;
  hint: string;
  required: boolean;
  /** Seen only by the applicant and the application's approvers. */
  sensitive: boolean;
  choices: string[];
  source: keyof typeof SOURCES | null;
  /** For the kind `record`. */
  from: keyof typeof RECORD_VALUES | null;
  when: Condition | null;
}

export interface Step {
  name: string;
  by: keyof typeof APPROVERS;
  accountIds: number[];
  /** 会签: every one of them must approve. */
  needsAll: boolean;
  days: number | null;
  when: Condition | null;
}

export interface Definition {
  description: string;
  effect: Effect;
  fields: FormField[];
  steps: Step[];
  noticeDays: number;
  /** What a PE exemption gives, in per cent of full points, unless the last approver says otherwise. */
  exemptShare: number;
}

/** Text by field key. */
export type Answers = Record<string, string>;

export const NEW_FIELD: Omit<FormField, 'key' | 'label' | 'kind'> = {
  hint: '',
  required: true,
  sensitive: false,
  choices: [],
  source: null,
  from: null,
  when: null,
};
export const NEW_STEP: Omit<Step, 'name' | 'by'> = { accountIds: [], needsAll: false, days: 3, when: null };
export const NEW_DEFINITION: Omit<Definition, 'fields' | 'steps'> = {
  description: '',
  effect: 'none',
  noticeDays: 0,
  exemptShare: 60,
};

export const takesFiles = ({ kind }: FormField): boolean => kind === 'attachment' || kind === 'signature';
export const hasChoices = ({ kind }: FormField): boolean => kind === 'choice' || kind === 'choices';
export const readable = (answer = ''): string => answer.split(BETWEEN).join('、');

export function withChoices(fields: FormField[], sources: Record<keyof typeof SOURCES, string[]>): FormField[] {
  return fields.map((field) => (field.source ? { ...field, choices: sources[field.source] } : field));
}
