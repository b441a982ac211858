import type { Event } from '../events.ts';
import type { Executor, Plan, Planner } from './plan.ts';
import type { Project } from './project.ts';
import type { PartReader } from '../files/source.ts';
import type { Reason } from '../steps/states.ts';
import type { Step } from '../steps/step.ts';

/** All that a command knows of the world around it. A door makes one. */
export interface Context {
  /** The project's real, absolute path. */
  root: string;
  /** Where the user stands, as a project path. */
  cwd: string;
  /** The environment that programs are given. */
  env: Record<string, string | undefined>;
  signal: AbortSignal;
  /**
   * From now on Ctrl-C aborts `signal`, so that programs can be ended. Until this is called it ends the process at
   * once, which is the only way to stop a long computation; the journal then takes back what was half done.
   */
  catchInterrupts?: () => void;
  emit(event: Event): void;
  /** Asks the user for a line; undefined at the end of input. Absent when nobody can answer. */
  ask?: (question: string) => Promise<string | undefined>;
  /** Reads all of standard input. Absent when the door has none. */
  stdin?: () => Promise<string>;
  project: Project;
  executors: readonly Executor[];
  parts(): Promise<PartReader>;
  agent(): Promise<Agent>;
}

/** With no agent set, each of these throws an error of type `No agent`. */
export interface Agent {
  /** Plans what no recipe or built-in takes. */
  plan: Planner;
  /** Plans bringing a link's or an agent's text up to date. */
  update(context: Context, step: Step, reasons: readonly Reason[]): Promise<Plan>;
}
