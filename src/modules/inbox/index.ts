import type { Module } from '../../platform/module.ts';
import { announcementRoutes } from './announcements.ts';
import { sendDueDeliveries } from './deliveries.ts';
import { tellOfOwnChanges } from './preference-changes.ts';
import { noticeRoutes } from './routes.ts';
import { webhookRoutes } from './webhook-routes.ts';

export { type Audience, audienceFields, inAudience } from './audience.ts';

export const inboxRoutes = { ...noticeRoutes, ...announcementRoutes, ...webhookRoutes };

export const inboxModule: Module = {
  name: 'inbox',
  routes: inboxRoutes,
  upkeep: { 'notices of changed preferences': tellOfOwnChanges, webhook: sendDueDeliveries },
};
