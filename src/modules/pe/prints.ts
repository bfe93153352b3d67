import { OFFICE_ROLES } from '../../platform/access/roles.ts';
import type { Context } from '../../platform/context.ts';
import { exportSheets, sheetOf } from '../../platform/http/list.ts';
import { route } from '../../platform/http/route.ts';
import { drawBarcode } from '../../platform/print/barcode.ts';
import { A4, type Box, columnsOf, gridOf, inset, type Paper } from '../../platform/print/paper.ts';
import { definePrint } from '../../platform/print/print.ts';
import { printTable } from '../../platform/print/table.ts';
import type { Sheet } from '../../platform/sheets/write-workbook.ts';
import { groupBy } from '../../rules/group-by.ts';
import { type PeEvent, TAKER_NAMES, takes } from '../../rules/pe/points.ts';
import { examSeal, sexName } from '../exams/index.ts';
import { loadPhotos } from '../registration/index.ts';
import { eventsOf } from './events.ts';
import { type Placed, withPlaces } from './order.ts';
import { athleteSelection, type Entrant, entrantsOf } from './results.ts';

const PHOTO_BATCH = 250;
const common = { access: OFFICE_ROLES, options: athleteSelection };

async function statistics(ctx: Context, year: number, entrants: Entrant[]): Promise<Sheet> {
  const events = await eventsOf(ctx, year);
  const line = (name: string, own: Entrant[]): (string | number)[] => [
    name,
    own.length,
    ...['M', 'F'].map((sex) => own.filter((one) => one.sex === sex).length),
    ...events.map((event) => own.filter((one) => takes(one, event)).length),
  ];
  return {
    name: '体育必考和选考统计表',
    header: ['学校', '考生', '男', '女', ...events.map(({ name, takers }) => `${name}（${TAKER_NAMES[takers]}）`)],
    rows: [
      ...[...groupBy(entrants, ({ school }) => school)].map(([school, own]) => line(school, own)),
      line('合计', entrants),
    ],
  };
}

async function rosters(ctx: Context, year: number, entrants: Entrant[]): Promise<Sheet[]> {
  const placed = await withPlaces(ctx, year, entrants);
  const columns = {
    场次: (one: Placed) => one.session,
    组: (one: Placed) => one.groupNumber,
    号: (one: Placed) => one.number,
    报名号: (one: Placed) => one.registrationNumber,
    姓名: (one: Placed) => one.name,
    性别: (one: Placed) => sexName(one.sex),
    学校: (one: Placed) => one.school,
  };
  return (await eventsOf(ctx, year)).map((event) =>
    sheetOf(
      `${event.name}名册`,
      { ...columns, [event.name]: () => '' },
      placed.filter((one) => takes(one, event)),
    ),
  );
}

function drawSheet(
  paper: Paper,
  box: Box,
  title: string,
  one: Placed,
  events: PeEvent[],
  photo: Buffer | undefined,
): void {
  const part = (x: number, y: number, width: number, height: number): Box => ({
    x: box.x + x,
    y: box.y + y,
    width,
    height,
  });
  paper.text(title, part(0, 0, box.width, 10), { size: 16, bold: true, align: 'center' });
  const facts = [
    ['姓名', `${one.name}　${sexName(one.sex)}`],
    ['报名号', one.registrationNumber],
    ['学校', `${one.school} ${one.className}`],
    ['时间地点', one.session],
    ['分组', `第 ${one.groupNumber} 组 ${one.number} 号`],
  ];
  facts.forEach(([label, value], line) => {
    paper.cell(label, part(0, 14 + line * 9, 24, 9));
    paper.cell(value, part(24, 14 + line * 9, 123, 9), { align: 'left' });
  });
  paper.cell(photo ? '' : '贴照片处', part(147, 14, 35, 45));
  if (photo) paper.image(photo, part(148, 15, 33, 43));
  const lines = [
    ['项目', '类别', '成绩', '裁判签名', '考生签名'],
    ...events.map(({ name, takers }) => [name, TAKER_NAMES[takers]]),
  ];
  const height = Math.min(9, 45 / lines.length);
  lines.forEach((cells, line) => {
    columnsOf(part(0, 62 + line * height, 147, height), [1, 1, 1, 1, 1]).forEach((cell, at) => {
      paper.cell(cells[at], cell, { bold: line === 0 });
    });
  });
  drawBarcode(paper, one.registrationNumber, part(0, 110, 70, 11));
}

const statisticsPrint = definePrint('/years/:year/pe-prints/statistics', {
  ...common,
  title: '体育必考和选考统计表',
  draw: async (ctx, paper, { params: { year }, options }) =>
    printTable(paper, await statistics(ctx, year, await entrantsOf(ctx, year, options)), { caption: `${year}年` }),
});

const rosterPrint = definePrint('/years/:year/pe-prints/rosters', {
  ...common,
  title: '体育项目名册',
  async draw(ctx, paper, { params: { year }, options }) {
    for (const { name, header, rows } of await rosters(ctx, year, await entrantsOf(ctx, year, options))) {
      for (const [session, own] of groupBy(rows, ([first]) => String(first)))
        await printTable(
          paper,
          { name, header: header!.slice(1), rows: own.map((row) => row.slice(1)) },
          { caption: session, footer: '裁判签名：', widths: [5, 5, 16, 12, 6, 24, 14] },
        );
    }
  },
});

const sheetPrint = definePrint('/years/:year/pe-prints/sheets', {
  ...common,
  title: '体育准考证',
  async draw(ctx, paper, { params: { year }, options, progress }) {
    const [events, sealText] = [await eventsOf(ctx, year), await examSeal.read(ctx, year)];
    const seal = Buffer.from(sealText, 'base64');
    const placed = (await withPlaces(ctx, year, await entrantsOf(ctx, year, options))).sort(
      (a, b) => a.schoolId - b.schoolId || a.id - b.id,
    );
    const halves = gridOf({ x: 0, y: 0, ...A4 }, 1, 2).map((half) => inset(half, 14, 13));
    let photos = new Map<number, Buffer>();
    for (const [at, one] of placed.entries()) {
      if (at % PHOTO_BATCH === 0) {
        photos = await loadPhotos(
          ctx,
          placed.slice(at, at + PHOTO_BATCH).map(({ id }) => id),
        );
        await progress(5 + Math.floor((90 * at) / placed.length), '正在排版');
      }
      if (at % 2 === 0) {
        await paper.page();
        paper.line(0, A4.height / 2, A4.width, A4.height / 2, { dashed: true });
      }
      const box = halves[at % 2]!;
      drawSheet(
        paper,
        box,
        `${year}年体育考试项目登记表（体育准考证）`,
        one,
        events.filter((event) => takes(one, event)),
        photos.get(one.id),
      );
      if (sealText) paper.image(seal, { x: box.x + 149, y: box.y + 70, width: 33, height: 33 });
    }
  },
});

export const printJobs = [statisticsPrint.job, rosterPrint.job, sheetPrint.job];
export const printRoutes = {
  ...statisticsPrint.routes,
  ...rosterPrint.routes,
  ...sheetPrint.routes,
  ...route('GET /years/:year/pe-tables', {
    summary: '导出体育统计表和各项目名册',
    access: OFFICE_ROLES,
    query: athleteSelection,
    response: 'file',
    async handle(ctx, { params: { year }, query }) {
      const entrants = await entrantsOf(ctx, year, query);
      return exportSheets(ctx, { title: '体育统计表和名册', year }, [
        await statistics(ctx, year, entrants),
        ...(await rosters(ctx, year, entrants)),
      ]);
    },
  }),
};
