import type { DemoYear } from './model.ts';

export async function demoApplications(_demo: DemoYear): Promise<void> {}
