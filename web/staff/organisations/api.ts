import type { organisationRoutes } from '../../../src/modules/organisations/index.ts';
import { apiOf } from '../kit/api.ts';

export type OrganisationRoutes = typeof organisationRoutes;

export const organisationsApi = apiOf<OrganisationRoutes>();
