import { stepLevels } from '../placement/order.ts';
import type { OrderStep } from '../placement/rules-schema.ts';
import { exact, isDecimal } from '../table/numbers.ts';
import type { Table } from '../table/table.ts';

/** A piece of every candidate's key: its possible texts, all of one width, and which of them each row has. */
interface Piece {
  texts: string[];
  codes: Int32Array;
}

function marksPiece(table: Table, name: string): Piece {
  const { codes, values } = table.columns.get(name)!;
  const thousandths = values.map((text) => (isDecimal(text) ? String(exact(text) / exact('0.001')) : null));
  const width = thousandths.reduce((most, digits) => Math.max(most, digits?.length ?? 0), 0);
  // The leading digit sets a mark of zero above no mark.
  return { codes, texts: thousandths.map((digits) => `${digits ? 1 : 0}${(digits ?? '').padStart(width, '0')}`) };
}

/** 投档特征值: digits of one length, larger for the better candidate and equal just where the order ties. */
export function rankKeys(table: Table, order: OrderStep[], grades: string[]): string[] {
  const pieces = order.flatMap((step): Piece[] => {
    if ('score' in step) return [marksPiece(table, step.score)];
    const worst = 'tag' in step ? 1 : 'bestSubjects' in step ? step.bestSubjects.length : grades.length;
    const texts = Array.from({ length: worst + 1 }, (_, level) =>
      String(worst - level).padStart(String(worst).length, '0'),
    );
    return stepLevels(table, step, grades).map((codes) => ({ codes, texts }));
  });
  return Array.from({ length: table.rowCount }, (_, row) =>
    pieces.map(({ texts, codes }) => texts[codes[row]!]).join(''),
  );
}
