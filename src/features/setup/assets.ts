import { assetsAt } from '../../assets/load.ts';

export const asset = assetsAt({
  'check.yml': 'workflows-examples/check.yml',
  'verify.yml': 'workflows-examples/verify.yml',
});
