import type { FactKind } from '../../core/index.ts';
import { absentKind } from './absent.ts';
import { contentKind } from './content.ts';
import { endingsKind } from './endings.ts';
import { folderKind } from './folder.ts';
import { layoutKind } from './layout.ts';
import { manifestKind } from './manifest.ts';
import { modulesKind } from './modules.ts';
import { namesKind } from './names.ts';
import { packagesKind } from './packages.ts';
import { projectKind } from './project.ts';
import { submoduleKind } from './submodule.ts';
import { toolsKind } from './tools.ts';
import { trackedKind } from './tracked.ts';
import { unknownKind } from './unknown.ts';

/** A kind may take files away from those whose content counts, or add some, so `contentKind` stands after all that do. */
export const FACTS: readonly FactKind[] = [
  unknownKind,
  absentKind,
  namesKind,
  endingsKind,
  trackedKind,
  projectKind,
  modulesKind,
  folderKind,
  packagesKind,
  manifestKind,
  toolsKind,
  layoutKind,
  contentKind,
  submoduleKind,
];
