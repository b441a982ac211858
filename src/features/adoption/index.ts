export const loadDvcImport = (): Promise<typeof import('./dvc/import-dvc.ts')> => import('./dvc/import-dvc.ts');
