import type { Module } from '../../platform/module.ts';
import { articleRoutes } from './article-routes.ts';
import { officeRoutes } from './routes.ts';
import { openSite } from './site/site.ts';
import { portalSteps } from './steps.ts';

export { columnsOf, publishArticle, saveArticle } from './articles.ts';
export { maskName, publishList } from './lists.ts';
export { reviewSchoolPage, saveSchoolPage, schoolContent, seniorSchools } from './school-pages.ts';
export { saveSiteSettings, siteFields } from './settings.ts';
export { installShipped } from './shipped.ts';
export { framed, namedSite, prose } from './site/frame.ts';
export { Html, html } from './site/html.ts';
export { STYLE } from './site/style.ts';
export { addAttachment } from './uploads.ts';

export const portalRoutes = { ...articleRoutes, ...officeRoutes };

export const portalModule: Module = {
  name: 'portal',
  routes: portalRoutes,
  site: openSite,
  records: {
    articleId: ({ db }, id) => db.selectFrom('article').select('id').where('id', '=', id).executeTakeFirst(),
    portalColumnId: ({ db }, id) => db.selectFrom('portalColumn').select('id').where('id', '=', id).executeTakeFirst(),
    publicListId: ({ db }, id, year) =>
      db.selectFrom('publicList').select('id').where('id', '=', id).where('year', '=', year!).executeTakeFirst(),
  },
  steps: portalSteps,
  constraints: {
    portal_column_name_taken: '已有同名的栏目',
    portal_column_in_use: '栏目里还有文章，请先把它们移到别的栏目或删除',
  },
};
