import type { registrationRoutes } from '../../../src/modules/registration/index.ts';
import { apiOf } from '../kit/api.ts';

export type RegistrationRoutes = typeof registrationRoutes;

export const registrationApi = apiOf<RegistrationRoutes>();
