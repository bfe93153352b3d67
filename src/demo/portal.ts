import type { DemoYear } from './model.ts';

export async function demoPortal(_demo: DemoYear): Promise<void> {}
