import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,test,e2e}/**/*.test.ts'],
    globalSetup: 'test/global-setup.ts',
    // Every test file has a database of its own, so files can share a process and its loaded modules.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // Far from China, so that any use of the server's own zone shows.
    env: { TZ: 'America/Los_Angeles' },
  },
});
