export { namedPlace, placeFileOf, pullHint } from './place.ts';

export const loadRemote = (): Promise<typeof import('./open.ts')> => import('./open.ts');
export const loadAbsentOutputs = (): Promise<typeof import('./absent-outputs.ts')> => import('./absent-outputs.ts');
