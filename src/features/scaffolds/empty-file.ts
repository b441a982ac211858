import type { Request } from '../../core/running/context.ts';
import type { Plan } from '../../core/running/plan.ts';
import { newFile, targetOf } from './new-file.ts';

export const plan = (request: Request): Plan => newFile(targetOf(request).path, '');
