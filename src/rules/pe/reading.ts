import { quoted } from '../table/table.ts';

export const KIND_NAMES = {
  run: '长跑、游泳（分和秒）',
  sprint: '短跑、运球（秒）',
  distance: '跳、投（米或厘米）',
  reach: '体前屈（厘米）',
  count: '计数（次）',
};
export type Kind = keyof typeof KIND_NAMES;

/** What an event measures, and its plausible range in seconds, centimetres or a count. */
export interface Measure {
  kind: Kind;
  least: number;
  most: number;
}

const usual = (
  name: string,
  kind: Kind,
  least: number,
  most: number,
  ...aliases: string[]
): Measure & { name: string; aliases: string[] } => ({ name, kind, least, most, aliases });
const run = (metres: number, kind: Kind, least: number, most: number): ReturnType<typeof usual> =>
  usual(`${metres}米`, kind, least, most, `${metres}米跑`, `${metres}m`, `${metres}m跑`);

export const USUAL_EVENTS = [
  run(1000, 'run', 130, 720),
  run(800, 'run', 100, 660),
  run(1500, 'run', 200, 900),
  run(400, 'run', 45, 240),
  run(200, 'sprint', 20, 80),
  run(100, 'sprint', 10, 35),
  run(50, 'sprint', 5, 20),
  usual('游泳', 'run', 22, 900),
  usual('立定跳远', 'distance', 50, 350, '跳远'),
  usual('实心球', 'distance', 100, 2000, '掷实心球', '投掷实心球', '前掷实心球'),
  usual('坐位体前屈', 'reach', -30, 45, '体前屈'),
  usual('跳绳', 'count', 0, 350, '1分钟跳绳', '一分钟跳绳'),
  usual('仰卧起坐', 'count', 0, 100, '1分钟仰卧起坐', '一分钟仰卧起坐'),
  usual('引体向上', 'count', 0, 60),
  usual('篮球', 'sprint', 5, 90, '篮球运球'),
  usual('足球', 'sprint', 4, 90, '足球运球'),
  usual('排球', 'count', 0, 150, '排球垫球'),
];

const tidy = (value: number): number => Math.round(value * 1000) / 1000;
const clock = (minutes: string, seconds: string): number[] =>
  Number(seconds) < 60 ? [Number(minutes) * 60 + Number(seconds)] : [];

function timeReadings(typed: string, isLong: boolean): number[] {
  const text = typed.replace(/[′’‘`´]|分钟?|min/g, "'").replace(/''|[〞〝”“秒s]/g, '"');
  // A spreadsheet takes 3:45 for a time of day, and shows 3:45:00.
  const day = /^(\d+):(\d\d):(\d\d(?:\.\d+)?)$/.exec(text);
  if (day) return Number(day[1]) === 0 ? clock(day[2]!, day[3]!) : Number(day[3]) === 0 ? clock(day[1]!, day[2]!) : [];
  const marked = /^(?:(\d+)[':])?(\d+(?:\.\d+)?)(?:"(\d{1,2})?)?$/.exec(text.replace(/^(\d+)'$/, "$1'00"));
  if (!marked || /:\d$/.test(text)) return [];
  const [, minutes, whole = '', fraction] = marked;
  const seconds = fraction ? `${whole}.${fraction}` : whole;
  if (minutes) return clock(minutes, seconds);
  if (!isLong || text.includes('"') || Number(seconds) >= 20) return [Number(seconds)];
  // The same time of day, where the cell has lost its format: a share of 24 hours.
  if (/^0\.\d{3}/.test(seconds))
    return [1440, 86_400]
      .map((unit) => Number(seconds) * unit)
      .filter((value) => Math.abs(value - Math.round(value)) < 0.05)
      .map(Math.round);
  const [before = '', after = ''] = seconds.split('.');
  return after.length > 2 ? [] : clock(before, after.padEnd(2, '0'));
}

function lengthReadings(text: string, mayBeMetres: boolean): number[] {
  const mixed = /^(\d+)[米m](\d{1,2})(厘米|公分|cm)?$/.exec(text);
  if (mixed) return [Number(mixed[1]) * 100 + Number(mixed[3] ? mixed[2] : mixed[2]!.padEnd(2, '0'))];
  const [, number, unit] = /^([+-]?\d+(?:\.\d+)?)(厘米|公分|cm|米|m)?$/.exec(text) ?? [];
  if (!number) return [];
  if (unit) return [Number(number) * (unit.length === 1 ? 100 : 1)];
  return mayBeMetres ? [Number(number), Number(number) * 100] : [Number(number)];
}

const READERS: Record<Kind, (text: string) => number[]> = {
  run: (text) => timeReadings(text, true),
  sprint: (text) => timeReadings(text, false),
  distance: (text) => lengthReadings(text, true),
  reach: (text) => lengthReadings(text, false),
  count: (text) => (/^\d+(\.0+)?[次个下]?$/.test(text) ? [Number.parseInt(text, 10)] : []),
};
const EXAMPLES: Record<Kind, string> = {
  run: '3分45秒',
  sprint: '7.5',
  distance: '2.35米 或 235厘米',
  reach: '12.5',
  count: '整数',
};

export function showResult(kind: Kind, value: number): string {
  if (kind === 'run') return `${Math.floor(value / 60)}分${value % 60 < 10 ? '0' : ''}${tidy(value % 60)}秒`;
  return `${value}${{ sprint: '秒', distance: '厘米', reach: '厘米', count: '次' }[kind]}`;
}

/** The one plausible meaning of what a judge typed, or why there is none. */
export function readResult(typed: string, { kind, least, most }: Measure): { value: number } | { fault: string } {
  const text = typed
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\d)\s+(?=\d)/g, '?')
    .replace(/\s/g, '')
    .replace('。', '.')
    .replace('−', '-');
  const readings = [...new Set(READERS[kind](text).map(tidy))].filter(Number.isFinite);
  const plausible = readings.filter((value) => value >= least && value <= most);
  if (plausible.length === 1) return { value: plausible[0]! };
  if (plausible.length > 1)
    return {
      fault: `${quoted(typed)}分不清是${plausible.map((value) => showResult(kind, value)).join('还是')}，请写上单位`,
    };
  if (readings.length === 0) return { fault: `${quoted(typed)}无法识别，请写成 ${EXAMPLES[kind]}` };
  return { fault: `${quoted(typed)}不在合理范围（${showResult(kind, least)}至${showResult(kind, most)}）内，请核对` };
}
