import type { DemoYear } from './model.ts';

export async function demoExams(_demo: DemoYear): Promise<void> {}
