import type { Ecosystem } from './ecosystem.ts';

export const autotools: Ecosystem = {
  name: 'autotools',
  tools: [{ name: 'autoconf' }, { name: 'automake' }],
  litterFiles: /configure~/,
  // autom4te goes by modification times, and hands back what m4 once printed.
  caches: { 'set aside': /autom4te\.cache/ },
};
