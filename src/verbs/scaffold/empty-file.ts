import type { Plan, Request } from '../../core/executor.ts';
import { newFile, targetOf } from './new-file.ts';

export const plan = (request: Request): Plan => newFile(targetOf(request).path, '');
