import { createRouter, createWebHistory, type RouteLocation, type Router, type RouteRecordRaw } from 'vue-router';
import { allLoaded } from './composables/load';
import { followHeading } from './composables/onward';
import HomePage from './pages/search/HomePage.vue';

declare module 'vue-router' {
  interface RouteMeta {
    /** Without a session, the sign-in form stands in for the page. */
    signedIn?: boolean;
    /** Shown even by a shed that requires a sign-in. */
    open?: boolean;
  }
}

const signedIn = { signedIn: true };
const installablePage = {
  component: () => import('./pages/installable/InstallablePage.vue'),
  props: ({ params: { owner, name, version } }: RouteLocation) => ({ owner, name, version }),
};
const listsPage = { component: () => import('./pages/lists/ListsPage.vue'), props: true };
const overview = { path: '', component: () => import('./pages/installable/OverviewTab.vue') };

// A new first segment also belongs in SITE_PATH, in src/formats/site-paths.ts.
const routes: RouteRecordRaw[] = [
  { path: '/', component: HomePage },
  // Not an optional parameter, or a version named `files` would be taken for the tab.
  { path: '/view/:owner/:name', ...installablePage, children: [overview] },
  {
    path: '/view/:owner/:name/:version',
    ...installablePage,
    children: [
      overview,
      { path: 'tools', component: () => import('./pages/installable/ToolsTab.vue') },
      { path: 'files/:path*', component: () => import('./pages/installable/FilesTab.vue') },
      { path: 'versions', component: () => import('./pages/installable/VersionsTab.vue') },
      { path: 'compare', component: () => import('./pages/installable/CompareTab.vue') },
      { path: 'dependencies', component: () => import('./pages/installable/DependenciesTab.vue') },
      { path: 'export', component: () => import('./pages/installable/ExportTab.vue') },
      { path: 'history', component: () => import('./pages/history/HistoryTab.vue') },
      { path: 'edit', component: () => import('./pages/record/EditTab.vue'), meta: signedIn },
      { path: 'upload', component: () => import('./pages/installable/UploadTab.vue'), meta: signedIn },
      { path: 'settings', component: () => import('./pages/installable/SettingsTab.vue'), meta: signedIn },
    ],
  },
  { path: '/view/:owner', redirect: ({ params }) => `/owners/${String(params.owner)}` },
  { path: '/repository', component: () => import('./pages/installable/RepositoryLink.vue') },
  { path: '/owners/:name/:tab?', component: () => import('./pages/owners/OwnerPage.vue'), props: true },
  { path: '/groups', component: () => import('./pages/owners/GroupsPage.vue') },
  { path: '/tags', component: () => import('./pages/search/TagsPage.vue') },
  { path: '/tags/show', component: () => import('./pages/search/TagPage.vue') },
  { path: '/edits', component: () => import('./pages/history/RecentEditsPage.vue') },
  { path: '/edits/:id', component: () => import('./pages/history/EditPage.vue'), props: true },
  { path: '/lists', ...listsPage },
  { path: '/lists/:tab(mine|favourites)', ...listsPage, meta: signedIn },
  { path: '/lists/:id(\\d+)/:tab?', component: () => import('./pages/lists/ListPage.vue'), props: true },
  { path: '/guides/:page(.*)?', component: () => import('./pages/guides/GuidesPage.vue'), props: true },
  { path: '/publish', component: () => import('./pages/installable/PublishPage.vue'), meta: signedIn },
  { path: '/dashboard', component: () => import('./pages/dashboard/DashboardPage.vue'), meta: signedIn },
  { path: '/sources/:id', component: () => import('./pages/automation/SourcePage.vue'), props: true, meta: signedIn },
  { path: '/webhooks/:id', component: () => import('./pages/automation/WebhookPage.vue'), props: true, meta: signedIn },
  { path: '/suite-builder', component: () => import('./pages/suites/SuiteBuilder.vue'), meta: signedIn },
  { path: '/sign-in/choose', component: () => import('./pages/account/ChooseAccountPage.vue'), meta: { open: true } },
  { path: '/sign-in', component: () => import('./pages/account/SignInPage.vue'), meta: { open: true } },
  { path: '/sign-up', component: () => import('./pages/account/SignUpPage.vue'), meta: { open: true } },
  { path: '/forgot-password', component: () => import('./pages/account/ForgotPasswordPage.vue'), meta: { open: true } },
  { path: '/reset-password', component: () => import('./pages/account/ResetPasswordPage.vue'), meta: { open: true } },
  { path: '/verify-address', component: () => import('./pages/account/VerifyAddressPage.vue'), meta: signedIn },
  { path: '/account/:tab?', component: () => import('./pages/account/AccountPage.vue'), props: true, meta: signedIn },
  { path: '/admin/:tab?', component: () => import('./pages/admin/AdminPage.vue'), props: true, meta: signedIn },
  { path: '/:unknown(.*)', component: () => import('./pages/NotFoundPage.vue') },
];

export function createSiteRouter(): Router {
  const router = createRouter({
    history: createWebHistory(),
    routes,
    scrollBehavior: async (to, from, saved) => {
      if (!saved) return to.path !== from.path || to.query.page !== from.query.page ? { top: 0 } : false;
      // Until its lists have come, the page is too short to hold the place that it was left at.
      await allLoaded();
      return router.currentRoute.value.fullPath === to.fullPath && saved;
    },
  });
  followHeading(router);
  return router;
}
