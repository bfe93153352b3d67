import type { scoreRoutes } from '../../../src/modules/scores/index.ts';
import { apiOf } from '../kit/api.ts';

export type ScoreRoutes = typeof scoreRoutes;

export const scoresApi = apiOf<ScoreRoutes>();
