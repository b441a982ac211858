import { assetsAt } from '../../assets/load.ts';

export const asset = assetsAt({
  'export.css': 'src/features/export/page.css',
  'export.js': 'src/features/export/page.js',
});
