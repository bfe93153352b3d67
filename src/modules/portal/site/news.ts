import { sql } from 'kysely';
import { chinaDate } from '../../../platform/clock.ts';
import type { Context } from '../../../platform/context.ts';
import { containing, equalIfGiven } from '../../../platform/database/queries.ts';
import { attachments, columnsOf, liveArticles, type Section } from '../articles.ts';
import { type Asked, type Page, prose, SECTION_TITLES, type View } from './frame.ts';
import { address, type Html, html, minuteOf, nothing, pager, tabs } from './html.ts';

const PAGE_SIZE = 20;

/** Every word is looked for as it stands: Chinese has no spaces for an index of words to go by. */
export async function headlines(
  ctx: Context,
  section: Section,
  { q = '', column, page = 1 }: Asked,
  size: number,
): Promise<{ total: number; list: Html }> {
  const words = q.split(/\s+/).filter(Boolean);
  const excerpt = sql<string>`substr(plain_text, greatest(1, strpos(lower(plain_text), lower(${words[0] ?? ''})) - 20), 80)`;
  const found = liveArticles(ctx)
    .select(['article.id', 'title', 'pinned', 'publishAt', 'portalColumn.name as column'])
    .select([excerpt.as('excerpt'), sql<number>`count(*) over ()`.as('total')])
    .where('section', '=', section)
    .where(equalIfGiven('columnId', column))
    .where((eb) => eb.and(words.map((word) => containing(word, ['title', 'plainText']))))
    .orderBy('pinned', 'desc');
  const ordered =
    section === 'news'
      ? found.orderBy('publishAt', 'desc').orderBy('article.id', 'desc')
      : found.orderBy('portalColumn.position').orderBy('article.id');
  const rows = await ordered
    .limit(size)
    .offset((page - 1) * size)
    .execute();
  if (rows.length === 0) return { total: 0, list: nothing(q ? '没有找到相关内容，请换个词试试。' : '暂时没有内容。') };
  const items = rows.map(
    (row) =>
      html`<li><a href="/${section}/${row.id}">${row.pinned && html`<span class="tag">置顶</span>`}${row.title}</a>${section === 'news' && html`<span class="quiet">${row.column} · ${chinaDate(row.publishAt!)}</span>`}${q && html`<p class="quiet">${row.excerpt}…</p>`}</li>`,
  );
  return { total: rows[0]!.total, list: html`<ul class="items">${items}</ul>` };
}

export function sectionPage(section: Section): Page {
  const path = `/${section}`;
  return async (ctx, { q, column, page = 1 }) => {
    const title = SECTION_TITLES[path]!;
    const columns = await columnsOf(ctx).where('section', '=', section).execute();
    const { total, list } = await headlines(ctx, section, { q, column, page }, PAGE_SIZE);
    const links = [{ id: undefined, name: '全部' }, ...columns].map(({ id, name }) => ({
      name,
      href: address(path, { q, column: id }),
      isCurrent: id === column,
    }));
    const main = html`<h1>${title}</h1><div class="card">${columns.length > 1 && tabs('分类', links)}
<form role="search" action="${path}"><input type="search" name="q" value="${q}" maxlength="50" aria-label="关键词" placeholder="搜索标题和正文"><button>搜索</button></form>
${list}${pager(page, Math.ceil(total / PAGE_SIZE), (to) => address(path, { q, column, page: to }))}</div>`;
    return { title, main };
  };
}

interface Shown {
  title: string;
  /** Already cleaned. */
  body: string;
  column: string;
  publishAt: Date | null;
  attachments: unknown;
}

export function articleView(article: Shown): View {
  const files = attachments
    .parse(article.attachments)
    .map(({ name, url }) => html`<li><a href="${url}">${name}</a></li>`);
  const main = html`<article class="card"><h1>${article.title}</h1><p class="quiet">${article.column}${article.publishAt && ` · ${minuteOf(article.publishAt)}`}</p>
${prose(article.body)}${files.length > 0 && html`<h2>附件</h2><ul>${files}</ul>`}</article>`;
  return { title: article.title, main };
}

export function articlePage(section: Section): Page {
  return async (ctx, _, id) => {
    const article = await liveArticles(ctx)
      .select(['title', 'body', 'attachments', 'publishAt', 'portalColumn.name as column'])
      .where('article.id', '=', id)
      .where('section', '=', section)
      .executeTakeFirst();
    return article ? articleView({ ...article, publishAt: section === 'news' ? article.publishAt : null }) : null;
  };
}
