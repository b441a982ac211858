export const loadExport = (): Promise<typeof import('./render.ts')> => import('./render.ts');

export const loadWorkflow = (): Promise<typeof import('./workflow.ts')> => import('./workflow.ts');
