export { slugOf } from './slug.ts';
