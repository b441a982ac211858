import type { Tree } from '../files/tree.ts';
import { filesIn } from './pin.ts';
import type { Step } from './step.ts';

/** The standard library, from `sys.stdlib_module_names` of Python 3.11, less the names that start with `_`. */
const STANDARD = `abc aifc antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect builtins
bz2 cProfile calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys compileall concurrent
configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm decimal difflib
dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput fnmatch fractions
ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip hashlib heapq hmac html http idlelib
imaplib imghdr imp importlib inspect io ipaddress itertools json keyword lib2to3 linecache locale logging lzma
mailbox mailcap marshal math mimetypes mmap modulefinder msilib msvcrt multiprocessing netrc nis nntplib nt ntpath
nturl2path numbers opcode operator optparse os ossaudiodev pathlib pdb pickle pickletools pipes pkgutil platform
plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue
quopri random re readline reprlib resource rlcompleter runpy sched secrets select selectors shelve shlex shutil
signal site smtpd smtplib sndhdr socket socketserver spwd sqlite3 sre_compile sre_constants sre_parse ssl stat
statistics string stringprep struct subprocess sunau symtable sys sysconfig syslog tabnanny tarfile telnetlib
tempfile termios textwrap this threading time timeit tkinter token tokenize tomllib trace traceback tracemalloc tty
turtle turtledemo types typing unicodedata unittest urllib uu uuid venv warnings wave weakref webbrowser winreg
winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo
sitecustomize usercustomize annotationlib compression`;

/**
 * Tells which new modules beside a script Python could come to import: one that the step's code mentions, or one that
 * would hide a standard module or a package. Code that computes what it imports could import any.
 */
export async function importable(tree: Tree, step: Step): Promise<(module: string) => boolean> {
  const code = step.inputs.flatMap(filesIn).filter(([path]) => /\.py$|(?:^|\/)[^./]+$/.test(path));
  const texts = await Promise.all(code.map(async ([path]) => (await tree.read(path))?.toString() ?? ''));
  const packages = step.looks?.flatMap(({ saw, names = [] }) => (saw === 'packages' ? names : [])) ?? [];
  const words = new Set(
    [STANDARD, step.command, ...texts, packages.join(' ').replaceAll('-', '_')].join(' ').split(/[^\p{L}\p{N}_]+/u),
  );
  const isComputed = ['import_module', '__import__', 'run_module', 'find_spec'].some((word) => words.has(word));
  return (module) => isComputed || module.startsWith('_') || words.has(module);
}
