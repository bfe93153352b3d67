export const STATE_NAMES = {
  free: '自由可投',
  provisional: '预投档',
  reviewed: '已阅档',
  withdrawn: '已退档',
  suspended: '档案挂起',
  final: '正式录取',
} as const;

export type State = keyof typeof STATE_NAMES;
export const STATES = Object.keys(STATE_NAMES) as [State, ...State[]];

/** The changes of state that staff may make. Getting a plan at all takes a run or a manual placement. */
export const MOVES: Record<State, readonly State[]> = {
  free: ['suspended'],
  provisional: ['reviewed', 'withdrawn', 'suspended', 'free', 'final'],
  reviewed: ['provisional', 'withdrawn', 'suspended', 'free', 'final'],
  suspended: ['provisional', 'reviewed', 'withdrawn', 'free'],
  withdrawn: ['free'],
  final: ['withdrawn'],
};

/** A suspended file keeps its seat, if it has one. */
export const SEAT_HOLDING: readonly State[] = ['provisional', 'reviewed', 'suspended', 'final'];
/** Placed, and not yet final. */
export const PENDING: readonly State[] = ['provisional', 'reviewed'];

export const SOURCE_NAMES = { rule: '按规则', manual: '手工', late: '补录' } as const;
export type Source = keyof typeof SOURCE_NAMES;
