import type { DemoYear } from './model.ts';

export async function demoEnrolment(_demo: DemoYear): Promise<void> {}
