import { z } from 'zod';
import type { Role } from '../access/roles.ts';
import { audit } from '../audit.ts';
import type { Context } from '../context.ts';
import { conflict } from '../errors.ts';
import { type StoredFile, storeFile } from '../files.ts';
import { type PathParams, type RouteSpec, route } from '../http/route.ts';
import { type AnyJob, defineJob, enqueue, jobStarted, type Progress } from '../jobs/job.ts';
import { makeZip } from '../zip.ts';
import { loadFonts } from './fonts.ts';
import { Paper } from './paper.ts';

export interface PrintResult {
  fileId: number;
  /** The characters that came out as empty boxes. The page warns of them before it hands over the file. */
  missing: { character: string; within: string }[];
}

/** Draws a document now. Use it directly only for a page or two, such as a candidate's own slip. */
export async function renderPdf(
  ctx: Context,
  title: string,
  draw: (paper: Paper) => Promise<void>,
): Promise<StoredFile & Pick<PrintResult, 'missing'>> {
  const paper = new Paper(await loadFonts(ctx), { title, now: ctx.now });
  await draw(paper);
  const volumes = await paper.finish();
  const missing = [...paper.missing].slice(0, 100).map(([character, within]) => ({ character, within }));
  if (volumes.length === 0) throw conflict('nothing-to-print', '所选范围内没有可打印的内容');
  if (volumes.length === 1) return { name: `${title}.pdf`, mediaType: 'application/pdf', bytes: volumes[0]!, missing };
  const bytes = await makeZip(
    volumes.map((volume, at) => [`${title}（${String(at + 1).padStart(3, '0')}）.pdf`, volume]),
  );
  return { name: `${title}.zip`, mediaType: 'application/zip', bytes, missing };
}

interface PrintSpec<Path extends string, Options extends z.ZodObject> {
  title: string;
  access: readonly Role[];
  /** The request's body. It is kept as JSON until the job runs, so it holds no transforms. */
  options: Options;
  cityOnly?: boolean;
  draw(
    ctx: Context,
    paper: Paper,
    input: { params: PathParams<Path>; options: z.output<Options>; progress: Progress },
  ): Promise<void>;
}

export interface Print<Path extends string, Options> {
  /** `POST path`, which starts the job. Spread it into the module's routes. */
  routes: Record<`POST ${Path}`, RouteSpec<`POST ${Path}`, undefined, Options, typeof jobStarted>>;
  /** List it under the module's `jobs`. */
  job: AnyJob;
}

/** A print: drawn by a job, as its caller and within their scope, and audited. */
export function definePrint<const Path extends `/${string}`, Options extends z.ZodObject>(
  path: Path,
  { title, access, options, cityOnly, draw }: PrintSpec<Path, Options>,
): Print<Path, Options> {
  const job = defineJob({
    name: `print ${path}`,
    input: z.object({ params: z.record(z.string(), z.number()), options: options as z.ZodObject }),
    async run(ctx, input, progress): Promise<PrintResult> {
      const year = input.params.year ?? null;
      await progress(5, '正在排版');
      const { missing, ...file } = await renderPdf(ctx, title, (paper) =>
        draw(ctx, paper, { ...input, progress } as never),
      );
      await audit(ctx, {
        action: '打印',
        summary: `打印${title}`,
        year,
        candidateId: input.params.candidateId,
        cityOnly,
      });
      return { fileId: await storeFile(ctx, year, file), missing };
    },
  });
  const routes = route(`POST ${path as string as '/:year'}`, {
    summary: `打印${title}`,
    access,
    body: options as z.ZodObject,
    response: jobStarted,
    handle: (ctx, { params, body }) =>
      enqueue(ctx, job, { params: { ...params }, options: body }, { year: params.year }),
  });
  return { routes: routes as never, job };
}
