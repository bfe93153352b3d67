import { Decimal } from 'decimal.js';
import jsep from 'jsep';

export type Formula = (x: Decimal) => Decimal;
class BadFormula extends Error {}

const OPERATORS = new Map<string, (a: Decimal, b: Decimal) => Decimal>([
  ['+', (a, b) => a.plus(b)],
  ['-', (a, b) => a.minus(b)],
  ['*', (a, b) => a.times(b)],
  ['/', (a, b) => a.div(b)],
  ['<', (a, b) => new Decimal(Number(a.lt(b)))],
  ['<=', (a, b) => new Decimal(Number(a.lte(b)))],
  ['>', (a, b) => new Decimal(Number(a.gt(b)))],
  ['>=', (a, b) => new Decimal(Number(a.gte(b)))],
]);
const FUNCTIONS = new Map<string, (...values: Decimal[]) => Decimal>([
  ['min/2', (...values) => Decimal.min(...values)],
  ['max/2', (...values) => Decimal.max(...values)],
  ['floor/1', (value) => value!.floor()],
  ['ceil/1', (value) => value!.ceil()],
  ['round/1', (value) => value!.round()],
  ['if/3', (test, yes, no) => (test!.isZero() ? no! : yes!)],
]);
export const FORMULA_HELP =
  'x 是成绩（秒、厘米或次数），可用数字、+ - * /、括号、比较和 min(a,b)、max(a,b)、floor(a)、ceil(a)、round(a)、if(条件,a,b)';

function build(given: jsep.Expression): Formula {
  const node = given as jsep.CoreExpression;
  if (node.type === 'Literal' && typeof node.value === 'number') return () => new Decimal(node.raw);
  if (node.type === 'Identifier' && node.name === 'x') return (x) => x;
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    const inner = build(node.argument);
    return (x) => inner(x).neg();
  }
  if (node.type === 'BinaryExpression' && OPERATORS.has(node.operator)) {
    const [apply, left, right] = [OPERATORS.get(node.operator)!, build(node.left), build(node.right)];
    return (x) => apply(left(x), right(x));
  }
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
    const [apply, parts] = [FUNCTIONS.get(`${node.callee.name}/${node.arguments.length}`), node.arguments.map(build)];
    if (apply) return (x) => apply(...parts.map((part) => part(x)));
  }
  throw new BadFormula();
}

/** Parsed into arithmetic on decimals, and never run as code. */
export function parseFormula(text: string): Formula {
  try {
    return build(jsep(text.normalize('NFKC').toLowerCase().replaceAll('×', '*').replaceAll('÷', '/')));
  } catch {
    throw new BadFormula(`公式写得不对。${FORMULA_HELP}`);
  }
}
