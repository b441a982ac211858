import { emptyTrace, type Listing, type Trace } from '../../core/index.ts';
import { pathResolver } from './resolve.ts';
import { watchSockets } from './sockets.ts';
import { parseCall, unescaped } from './strace-call.ts';

/** What strace's log says, beyond what the program did. */
export interface Log {
  trace: Trace;
  /** Opened so that they could be written. Only their times tell whether they were. */
  opened: Set<string>;
  /** Given their name by a rename, which may have replaced a file, or brought a folder. */
  renamed: Set<string>;
  /** Opened before the program wrote them, and so there before it, whatever it then put in their place. */
  existed: Set<string>;
  /** The first process ran a program, and the log goes on to its end. */
  started: boolean;
  ended: boolean;
  /** The folder from which each program was started, where a script's interpreter is looked for. */
  startedIn: Map<string, string>;
  /** What could not be renamed or linked, since it or the new name's folder was not there. */
  unmoved: Set<string>;
  /** It tried something that fails under a tracer. */
  hindered: boolean;
}

/** Threads share one. */
interface Process {
  cwd: string;
  /** The path that it last asked about, and how many times in a row. */
  asked: string;
  times: number;
  /** The folder that it has just opened by its full path, until it touches another path. */
  opening?: Listing | undefined;
}

const LINE = /^(\d+) +(.*)$/s;
const ASKS = /^(?:l?stat(?:64)?|newfstatat|fstatat64|statx|access|faccessat2?|readlink(?:at)?)$/;
const SOCKETS = /^(?:connect|bind|listen|getsockname)$/;
/** Failures that show that something is there. */
const FOUND = /^E(?:EXIST|ACCES|ISDIR|INVAL|LOOP)$/;

/** Whether a call gives files other paths than those by which steno knows them. */
function remapsFiles(name: string, args: string): boolean {
  // A browser shuts its helpers into an empty folder of /proc.
  if (name === 'chroot') return !args.startsWith('"/proc/');
  if (name === 'mount')
    return !/MS_(?:PRIVATE|SLAVE|SHARED|UNBINDABLE|REMOUNT)|^"(?:proc|tmpfs|devpts|sysfs)"/.test(args);
  return name === 'move_mount' || name === 'pivot_root' || (name === 'setns' && /CLONE_NEWNS|<mnt:/.test(args));
}

/** Reads the log of `strace -f -y`, a line at a time. `cwd` is where the program started. */
export function logReader(cwd: string): { read(line: string): void; end(): Log } {
  const trace = emptyTrace();
  const log: Log = {
    trace,
    opened: new Set(),
    renamed: new Set(),
    existed: new Set(),
    started: false,
    ended: false,
    startedIn: new Map(),
    unmoved: new Set(),
    hindered: false,
  };
  const processes = new Map<string, Process>();
  const unfinished = new Map<string, string>();
  /** A child may speak before its parent's call returns, and until then nothing tells where it stands. */
  const early = new Map<string, string[]>();
  /** The name by which each open folder was opened. */
  const folders = new Map<string, string>();
  let first: string | undefined;
  let now = 0;
  /** The processes that listed each folder. */
  const listers = new Map<string, Process[]>();
  const resolve = pathResolver();
  const sockets = watchSockets();

  function read(path: string): void {
    if (!trace.written.has(path)) trace.read.set(path, now);
  }

  function list(by: Process, folder: string): void {
    // The first listing of a folder stands for later ones, but for one that may be a runtime's search for modules.
    if (by.opening?.folder === folder) {
      if (by.opening.at === 0) trace.listings.push(Object.assign(by.opening, { at: now }));
      return;
    }
    // A second shows that the first process was not alone.
    const earlier = listers.get(folder) ?? [];
    if (earlier.length > 1 || earlier.includes(by)) return;
    listers.set(folder, [...earlier, by]);
    trace.listings.push({ folder, at: now, by });
  }

  function open(by: Process, path: string, typed: string, flags: string, real: string): void {
    // A file with no name is given one such as `#12` when it is opened again through /proc.
    const names = path === real || /\/#\d+$/.test(real) ? [path] : [path, real];
    // It has no name until it is linked, and that is seen.
    if (/O_TMPFILE/.test(flags)) return;
    if (/O_DIRECTORY/.test(flags) && typed.startsWith('/') && by.asked === path && by.times > 1) {
      by.opening = { folder: path, at: 0, by, asks: by.times };
      if (path !== real) folders.set(real, path);
    } else if (/O_PATH/.test(flags)) trace.checked.add(path);
    else if (/O_TRUNC|O_EXCL/.test(flags) && /O_WRONLY|O_RDWR|O_CREAT/.test(flags))
      for (const name of names) trace.written.add(name);
    else {
      for (const name of names)
        if (!/O_WRONLY/.test(flags)) trace.appended.delete(name);
        else if (!trace.read.has(name)) trace.appended.add(name);
      for (const name of /O_CREAT/.test(flags) ? [] : names)
        if (!trace.written.has(name) && !log.opened.has(name)) log.existed.add(name);
      // What is appended to still holds what it held, so it is as good as read.
      if (!/O_WRONLY/.test(flags) || /O_APPEND/.test(flags)) for (const name of names) read(name);
      if (/O_WRONLY|O_RDWR|O_CREAT/.test(flags)) for (const name of names) log.opened.add(name);
      if (!typed.startsWith('/')) trace.named.add(path);
      if (path === real) folders.delete(real);
      else folders.set(real, names[0] ?? real);
    }
  }

  function call(by: Process, text: string): void {
    const { name, args, result, opened, error, tokens } = parseCall(text);
    if (SOCKETS.test(name)) {
      sockets.see(name, args, error, (escaped) => resolve(by.cwd, unescaped(escaped)));
      return;
    }
    const paths: string[] = [];
    let [base, typed, handle] = [by.cwd, '', ''];
    for (const { text: token, is } of tokens) {
      if (is === 'path') {
        if (paths.length === 0) typed = token;
        paths.push(token === '' ? '' : resolve(base, token));
        base = by.cwd;
      } else {
        handle = token;
        if (is === 'cwd') by.cwd = handle;
        base = is === 'cwd' ? handle : (folders.get(handle) ?? handle);
      }
    }
    const [path = '', second = ''] = paths;
    const ok = !result.startsWith('-') && result !== '?';
    now++;
    if (name === 'getdents64' || name === 'getdents') {
      list(by, folders.get(handle) ?? handle);
    } else if (name === 'fchdir' && ok) by.cwd = handle;
    else if (ok && remapsFiles(name, args)) trace.blind.add('server');
    // What is linked by its handle was seen when it was opened.
    else if (ok && name === 'linkat' && path === '') trace.written.add(second);
    else if (name === 'ptrace') log.hindered ||= !ok;
    // A call with no path is about a handle, whose opening was seen.
    if (!path.startsWith('/')) return;
    if (by.opening) by.opening.next = path;
    by.opening = undefined;
    if (!ok) {
      // The first path of `symlink` is only text.
      if ((error === 'ENOENT' || error === 'ENOTDIR') && !name.startsWith('symlink'))
        (second ? log.unmoved : trace.missed).add(path);
      else if (FOUND.test(error ?? '') && (ASKS.test(name) || name.startsWith('open'))) trace.checked.add(path);
    } else if (ASKS.test(name)) trace.checked.add(path);
    else if (name.startsWith('open') || name === 'creat') {
      const flags = name === 'creat' ? 'O_WRONLY|O_TRUNC' : args.slice(args.lastIndexOf('"'));
      // Without its structures, strace does not show the flags of openat2.
      open(
        by,
        path,
        typed,
        name === 'openat2' && !flags.includes('O_') ? 'O_RDWR' : flags,
        opened ? unescaped(opened) : path,
      );
    } else if (name.startsWith('execve')) {
      read(path);
      log.startedIn.set(path, by.cwd);
      log.started = true;
    } else if (name === 'chdir') {
      // From here on the log gives the folder's real path, and no link that led to it.
      trace.checked.add(path);
      by.cwd = path;
    } else if (/^(?:rename|link)/.test(name)) {
      read(path);
      if (args.includes('RENAME_EXCHANGE')) read(second);
      trace.written.add(second);
      log.renamed.add(second);
      (name.startsWith('rename') ? trace.written : trace.retouched).add(path);
    } else if (name.includes('chmod')) trace.retouched.add(path);
    else if (name.startsWith('symlink')) trace.written.add(second);
    else if (name.startsWith('truncate')) log.opened.add(path);
    else if (/^(?:unlink|rmdir)/.test(name)) {
      if (!trace.written.has(path) && !log.opened.has(path)) trace.cleared.add(path);
      trace.written.add(path);
    }
    if (ok && /^(?:rename|unlink|rmdir)/.test(name)) trace.removed.add(path);
    if (ok && (second || /O_CREAT/.test(args))) trace.removed.delete(second || path);
    by.times = ASKS.test(name) ? (by.asked === path ? by.times + 1 : 1) : 0;
    by.asked = path;
  }

  function adopt(pid: string, process: Process): void {
    processes.set(pid, process);
    const waiting = early.get(pid) ?? [];
    early.delete(pid);
    for (const text of waiting) see(pid, text);
  }

  function see(pid: string, text: string): void {
    const by = processes.get(pid);
    if (!by) {
      if (!early.get(pid)?.push(text)) early.set(pid, [text]);
    } else if (text.startsWith('+++')) {
      if (text.includes('superseded')) return;
      log.ended ||= pid === first;
      processes.delete(pid);
    } else if (/^(?:clone3?|v?fork)\(/.test(text)) {
      const child = /= (\d+)(?: \/\*.*)?$/.exec(text)?.[1];
      if (child) adopt(child, /CLONE_FS/.test(text) ? by : { cwd: by.cwd, asked: '', times: 0 });
    } else call(by, text);
  }

  return {
    read(line) {
      const [, pid, rest] = LINE.exec(line) ?? [];
      if (pid === undefined || rest === undefined) return;
      if (first === undefined) adopt(pid, { cwd, asked: '', times: 0 });
      first ??= pid;
      const resumed = /^<\.\.\. \w+ resumed>/.exec(rest)?.[0];
      if (rest.endsWith(' <unfinished ...>')) unfinished.set(pid, rest.slice(0, -' <unfinished ...>'.length));
      else if (/ <pid changed to \d+ \.\.\.>$/.test(rest)) see(pid, `${rest.replace(/ <pid changed.*/, '')}) = 0`);
      else see(pid, resumed ? (unfinished.get(pid) ?? '') + rest.slice(resumed.length) : rest);
    },
    end() {
      // In a namespace of its own, a child has another number than its parent was told.
      for (const pid of early.keys()) adopt(pid, { cwd, asked: '', times: 0 });
      for (const spot of sockets.blindSpots()) trace.blind.add(spot);
      return log;
    },
  };
}
