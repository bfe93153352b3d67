import { type Module, STEP_ORDER } from '../../platform/module.ts';
import { organisationImporter } from './importer.ts';
import { allOrganisations, findOrganisation } from './organisations.ts';
import { organisationRoutes } from './routes.ts';

export {
  allOrganisations,
  createCity,
  findOrganisation,
  type Organisation,
  organisationReader,
  theCity,
  tidyText,
} from './organisations.ts';
export { organisationImporter, organisationRoutes };

export const organisationsModule: Module = {
  name: 'organisations',
  routes: organisationRoutes,
  records: { organisationId: findOrganisation },
  importers: [organisationImporter],
  constraints: {
    organisation_code_taken: '同类单位中已有这个代码',
    organisation_name_taken: '同类单位中已有这个名称，请加上县区名以示区别',
  },
  async steps(ctx) {
    if (ctx.caller.role !== 'city') return [];
    const all = await allOrganisations(ctx);
    const [counties, juniors, seniors] = ['county', 'junior', 'senior'].map(
      (kind) => all.filter((one) => one.kind === kind).length,
    );
    const detail =
      juniors || seniors
        ? `${counties} 个县区，${juniors} 所初中，${seniors} 所高中`
        : '先导入或添加县区、初中、高中和考点';
    return [
      {
        order: STEP_ORDER.organisations,
        title: '单位',
        state: juniors && seniors ? 'done' : 'open',
        detail,
        page: 'organisations',
      },
    ];
  },
};
