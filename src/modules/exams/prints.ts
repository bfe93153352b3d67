import type { Context } from '../../platform/context.ts';
import { conflict } from '../../platform/errors.ts';
import { exportSheets } from '../../platform/http/list.ts';
import { type Routes, route } from '../../platform/http/route.ts';
import { noProgress, type Progress } from '../../platform/jobs/job.ts';
import { definePrint } from '../../platform/print/print.ts';
import { printTable } from '../../platform/print/table.ts';
import { groupBy } from '../../rules/group-by.ts';
import { loadPhotos } from '../registration/index.ts';
import { DRAWINGS, type Drawing, type Look } from './drawings.ts';
import { DOCUMENTS, type DocumentKey } from './names.ts';
import { papersOf, roomsOf, seatSelection, seatsOf } from './seats.ts';
import { examRules, examSeal, ROOM_READERS, SEAT_READERS } from './settings.ts';
import { TABLES, type TableMaker } from './tables.ts';

export async function lookOf(
  ctx: Context,
  year: number,
  key: DocumentKey,
  progress: Progress = noProgress,
): Promise<Look> {
  const [{ examName, titles, notes }, seal] = [await examRules.read(ctx, year), await examSeal.read(ctx, year)];
  return {
    examName: `${year}年${examName}`,
    title: titles[key] || DOCUMENTS[key].title,
    notes,
    seal: seal ? Buffer.from(seal, 'base64') : null,
    papers: await papersOf(ctx, year),
    rooms: key === 'charts' ? await roomsOf(ctx, year) : [],
    photosOf: (seats) =>
      loadPhotos(
        ctx,
        seats.map(({ id }) => id),
      ),
    advance: (share) => progress(5 + Math.floor(share * 90), '正在排版'),
  };
}

const documents = (Object.keys(DOCUMENTS) as DocumentKey[]).map((key) => {
  const { title, forSchools } = DOCUMENTS[key];
  const access = forSchools ? SEAT_READERS : ROOM_READERS;
  const table = (TABLES as Partial<Record<DocumentKey, TableMaker>>)[key];
  const drawing = (DRAWINGS as Partial<Record<DocumentKey, Drawing>>)[key];
  const print = definePrint(`/years/:year/exam-prints/${key}`, {
    title,
    access,
    options: seatSelection,
    async draw(ctx, paper, { params: { year }, options, progress }) {
      const [seats, look] = [await seatsOf(ctx, year, options), await lookOf(ctx, year, key, progress)];
      await drawing?.(paper, seats, look);
      for (const part of (await table?.(seats, ctx, year)) ?? [])
        await printTable(paper, { ...part, name: `${look.examName}${look.title}` }, part);
    },
  });
  const exported =
    table &&
    route(`GET /years/:year/exam-tables/${key}`, {
      summary: `导出${title}`,
      access,
      query: seatSelection,
      response: 'file',
      async handle(ctx, { params: { year }, query }) {
        const parts = await table(await seatsOf(ctx, year, query), ctx, year);
        if (parts.length === 0) throw conflict('nothing-to-print', '所选范围内没有可导出的内容');
        // The sittings have different papers, so parts with different headers get sheets of their own.
        const sheets = [...groupBy(parts, ({ header }) => String(header)).values()].map((alike, at) => ({
          name: `${title}${at > 0 ? at + 1 : ''}`,
          header: [...(alike[0]!.caption ? ['范围'] : []), ...alike[0]!.header!],
          rows: alike.flatMap(({ caption, rows }) => (caption ? rows.map((row) => [caption, ...row]) : rows)),
        }));
        return exportSheets(ctx, { title, year }, sheets);
      },
    });
  return { job: print.job, routes: { ...print.routes, ...exported } };
});

export const documentRoutes: Routes = Object.assign({}, ...documents.map(({ routes }) => routes));
export const documentJobs = documents.map(({ job }) => job);
