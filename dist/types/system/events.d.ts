import type { StenoError } from './errors.js';
/** What happens while a command runs. Only a door turns these into words. */
export type Event = {
    type: 'note';
    text: string;
} | {
    type: 'warning';
    error: StenoError;
}
/** What a program prints, as it prints it. */
 | {
    type: 'output';
    text: string;
}
/** A result of a command that goes on running, such as one round of a watch. */
 | {
    type: 'report';
    text: string;
}
/** How far a transfer has come. Each takes the place of the one before. */
 | {
    type: 'progress';
    text: string;
}
/** The steps of a rule share an id, so `key` tells them apart. `name` is what the step makes. */
 | {
    type: 'started';
    id: string;
    raw: string;
    key?: string;
    name?: string;
}
/** What the program of a step that was started prints, while others may be printing too. */
 | {
    type: 'printed';
    id: string;
    key?: string;
    text: string;
} | {
    type: 'finished';
    id: string;
    key?: string;
    done: number;
    total: number;
};
