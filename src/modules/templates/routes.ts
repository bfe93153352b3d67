import { z } from 'zod';
import { route } from '../../platform/http/route.ts';
import { describeRules } from '../../rules/placement/describe-rules.ts';
import { applyPreset, PRESETS } from './presets.ts';
import { yearRules } from './template.ts';

const presetKey = z.enum(Object.keys(PRESETS) as (keyof typeof PRESETS)[]);
const sentences = z.array(z.string());

export const templateRoutes = {
  ...route('GET /years/:year/template', {
    summary: '本年度的投档规则',
    access: ['city'],
    response: z.object({
      presets: z.array(z.object({ key: presetKey, name: z.string() })),
      chosen: z.object({ name: z.string(), order: sentences, batches: sentences, conditions: sentences }).nullable(),
    }),
    async handle(ctx, { params }) {
      const chosen = await yearRules(ctx, params.year);
      return {
        presets: presetKey.options.map((key) => ({ key, name: PRESETS[key].name })),
        chosen: chosen && { name: '现行', ...describeRules(chosen) },
      };
    },
  }),
  ...route('POST /years/:year/template/preset', {
    summary: '选用一套预设的投档规则',
    access: ['city'],
    body: z.object({ preset: presetKey }),
    handle: (ctx, { params, body }) => applyPreset(ctx, params.year, body.preset),
  }),
};
