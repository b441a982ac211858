import type { MachineKind } from '../../core/index.ts';
import { outsideKind, packageKind, secretKind } from './files.ts';
import { programKind } from './programs.ts';
import { variableKind } from './variables.ts';

/** Reasons are given in this order. */
export const MACHINE: readonly MachineKind[] = [variableKind, secretKind, programKind, packageKind, outsideKind];
