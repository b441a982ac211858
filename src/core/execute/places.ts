/** Keeps the programs that run at once within a number, and lets the next step begin while one is being recorded. */
export interface Places {
  isFree(): boolean;
  /** Takes a place for a step, even if none is free. */
  take(): Place;
}

export interface Place {
  /** Runs the step's program and then gives up the place. To run it a second time, it waits for another. */
  during<Value>(program: () => Promise<Value>): Promise<Value>;
  leave(): void;
}

export function placesFor(most: number, onFree: () => void): Places {
  const returning: (() => void)[] = [];
  let taken = 0;

  function take(): Place {
    let isHeld = true;
    taken++;
    function leave(): void {
      if (!isHeld) return;
      isHeld = false;
      const heir = returning.shift();
      if (heir) heir();
      else if (--taken < most) onFree();
    }
    return {
      leave,
      async during(program) {
        if (!isHeld && taken < most) taken++;
        else if (!isHeld) await new Promise<void>((resolve) => returning.push(resolve));
        isHeld = true;
        return program().finally(leave);
      },
    };
  }

  return { take, isFree: () => taken < most };
}
