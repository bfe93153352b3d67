import { createHash } from 'node:crypto';
import { z } from 'zod';
import { audit } from '../audit.ts';
import type { Context } from '../context.ts';
import { lock } from '../database/queries.ts';
import { conflict, wrongInput } from '../errors.ts';
import { deleteFile, loadFile, storeFile } from '../files.ts';
import { defineJob, noProgress, type Progress } from '../jobs/job.ts';
import type { ColumnMapping } from '../sheets/find-table.ts';
import type { Grid } from '../sheets/grid.ts';
import { readGrids } from '../sheets/read.ts';
import { writeWorkbook, XLSX_TYPE } from '../sheets/write-workbook.ts';
import type { AnyImporter, ImportColumns, ImportPlan, ImportTarget } from './importer.ts';
import { markedSheets } from './marked-file.ts';
import { previewOf } from './preview.ts';
import { type ReadFile, readRows } from './read-rows.ts';

interface Source {
  importer: AnyImporter;
  target: ImportTarget<unknown>;
  name: string;
  bytes: Buffer;
  mapping: ColumnMapping;
}

interface Checked {
  grids: Grid[];
  columns: ImportColumns;
  read: ReadFile<ImportColumns>;
  plan: ImportPlan | null;
}

async function check(ctx: Context, { importer, target, bytes, mapping }: Source, progress: Progress): Promise<Checked> {
  await progress(10, '正在读取文件');
  const columns: ImportColumns = await importer.columns(ctx, target);
  const grids = await readGrids(bytes);
  await progress(40, '正在检查数据');
  const known = Object.entries(mapping).filter(([, key]) => key === null || Object.hasOwn(columns, key));
  const read = readRows(grids, columns, Object.fromEntries(known));
  const plan = read.rows.length > 0 ? await importer.plan(ctx, target, read.rows, read.findings) : null;
  for (const problems of [read.errors, read.warnings]) problems.sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
  return { grids, columns, read, plan };
}

/** Stands for all that the preview promised. */
function digestOf({ plan, read }: Checked): string {
  const hash = createHash('sha256').update(JSON.stringify(plan?.summary ?? []));
  for (const change of read.changes) hash.update(JSON.stringify(change));
  return hash.digest('hex');
}

async function apply(ctx: Context, source: Source, progress: Progress, promised?: string | null): Promise<string[]> {
  const { importer, target, name } = source;
  // Imports of one kind take turns, so each checks against what the last one stored.
  await lock(ctx.db, `import ${importer.path} ${target.year}`);
  const checked = await check(ctx, source, progress);
  const { read, plan } = checked;
  if (!plan || read.errors.length > 0) throw wrongInput(read.errors);
  if (promised !== undefined && promised !== digestOf(checked)) {
    throw conflict('preview-outdated', '预览之后系统里的数据有了变化，本次没有导入。请重新上传并核对');
  }
  await progress(70, '正在写入');
  await plan.apply();
  const about = { year: target.year || null, cityOnly: importer.cityOnly };
  await audit(ctx, {
    ...about,
    action: '导入',
    summary: `导入${importer.title}（${name}）：${plan.summary.join('，')}`,
  });
  await audit(
    ctx,
    read.changes.map(({ subject, field, before, after, candidateId }) => ({
      ...about,
      candidateId,
      action: '导入覆盖',
      summary: `导入${importer.title}，修改${subject}的${field}`,
      before: { [field]: before },
      after: { [field]: after },
    })),
  );
  return plan.summary;
}

/** Checks and applies a file with no preview, for the demo, benchmarks and tests. */
export function importFile(
  ctx: Context,
  importer: AnyImporter,
  year: number,
  bytes: Buffer,
  options: object = {},
): Promise<string[]> {
  const target = { year, options: importer.options.parse(options) };
  return apply(ctx, { importer, target, name: `${importer.title}.csv`, bytes, mapping: {} }, noProgress);
}

async function openUpload(
  ctx: Context,
  uploadId: number,
): Promise<Source & { fileId: number | null; previewedDigest: string | null }> {
  const upload = await ctx.db
    .selectFrom('upload')
    .selectAll()
    .where('id', '=', uploadId)
    .forUpdate()
    .executeTakeFirstOrThrow();
  if (upload.appliedAt) throw conflict('already-imported', '这个文件已经导入过了');
  const importer = ctx.modules
    .flatMap((module) => module.importers ?? [])
    .find(({ path }) => path === upload.importer)!;
  const target = { year: upload.year ?? 0, options: upload.options };
  return {
    ...upload,
    ...(await loadFile(ctx, upload.fileId)),
    importer,
    target,
    mapping: upload.mapping as ColumnMapping,
  };
}

const input = z.object({ uploadId: z.number() });

export const previewJob = defineJob({
  name: 'import.preview',
  input,
  async run(ctx, { uploadId }, progress) {
    const checked = await check(ctx, await openUpload(ctx, uploadId), progress);
    const previewedDigest = checked.read.errors.length === 0 ? digestOf(checked) : null;
    await ctx.db.updateTable('upload').set({ previewedDigest }).where('id', '=', uploadId).execute();
    const shown = checked.read.changes.filter(({ candidateId }) => candidateId).length;
    if (shown > 0)
      await audit(ctx, { action: '查看敏感信息', summary: `预览覆盖导入，其中列出 ${shown} 处考生信息的原值` });
    return previewOf(uploadId, checked.columns, checked.read, checked.plan?.summary ?? []);
  },
});

export const confirmJob = defineJob({
  name: 'import.confirm',
  input,
  async run(ctx, { uploadId }, progress) {
    const upload = await openUpload(ctx, uploadId);
    const summary = await apply(ctx, upload, progress, upload.previewedDigest);
    await ctx.db.updateTable('upload').set({ appliedAt: ctx.now }).where('id', '=', uploadId).execute();
    await deleteFile(ctx, upload.fileId);
    return { summary };
  },
});

export const markedFileJob = defineJob({
  name: 'import.marked-file',
  input,
  async run(ctx, { uploadId }, progress) {
    const upload = await openUpload(ctx, uploadId);
    const { grids, read } = await check(ctx, upload, progress);
    const name = `${upload.name.replace(/\.\w+$/, '')}（检查结果）.xlsx`;
    const bytes = await writeWorkbook(markedSheets(grids, read));
    return { fileId: await storeFile(ctx, upload.target.year || null, { name, mediaType: XLSX_TYPE, bytes }) };
  },
});
