import { cli } from './cli.ts';

cli(process.argv.slice(2)).then((code) => process.exit(code));
