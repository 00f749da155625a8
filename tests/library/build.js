// Builds the apps that test @stillpage/angular, as a user would: from its tarball, with `ng add`.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const packed = join(root, 'target/angular');
const tarball = join(packed, readdirSync(packed).find((name) => name.endsWith('.tgz')) ?? '');

/**
 * An empty folder whose projects find the Angular that is installed in `toolchain`.
 * @type {(name: string, toolchain: string) => string}
 */
function workshop(name, toolchain) {
  const folder = join(packed, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  symlinkSync(join(root, toolchain, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** @type {(folder: string, cwd: string, command: string) => void} */
function ng(folder, cwd, command) {
  const cli = join(folder, 'node_modules/.bin/ng');
  const { status, stdout, stderr } = spawnSync(cli, command.split(' '), { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`ng ${command} failed in ${cwd}:\n${stdout}${stderr}`);
}

/**
 * Unpacks the library, so that `ng add` finds it installed and needs no registry.
 * @type {(app: string) => void}
 */
function install(app) {
  const folder = join(app, 'node_modules/@stillpage/angular');
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '-C', folder, '--strip-components=1']);
}

const ADD = 'add @stillpage/angular --skip-confirmation';

/** @type {(name: string, toolchain: string, flags: { new: string, build: string }) => void} */
function newApp(name, toolchain, flags) {
  const folder = workshop(name, toolchain);
  const app = join(folder, 'site');
  ng(folder, folder, `new site --defaults --minimal --skip-install --skip-git ${flags.new}`);
  cpSync(join(import.meta.dirname, 'app'), join(app, 'src/app'), {
    recursive: true,
    filter: (file) => !file.endsWith('.json'),
  });
  install(app);
  ng(folder, app, ADD);
  // The tests check that a second run adds nothing.
  ng(folder, app, ADD);
  ng(folder, app, `build ${flags.build}`);
}

/** The app that tests Scully's own library, with nothing changed but what `ng add` changes. */
function migratedApp() {
  const folder = workshop('migrated', '.');
  const app = join(folder, 'site');
  for (const name of ['angular.json', 'index.html', 'ng-lib']) {
    cpSync(join(root, 'tests/apps', name), join(app, name), { recursive: true });
  }
  const tsconfig = { extends: join(root, 'examples/shop/tsconfig.json'), files: ['main.ts'] };
  writeFileSync(join(app, 'ng-lib/tsconfig.json'), JSON.stringify(tsconfig));
  writeFileSync(join(app, 'package.json'), '{}');
  writeFileSync(join(app, 'scully.ng-lib.config.ts'), 'export const config = {};');
  install(app);
  ng(folder, app, `${ADD} --project ng-lib`);
  ng(folder, app, 'build ng-lib');
}

newApp('17', 'sdk/angular', { new: '--standalone=false', build: '--base-href=/docs/' });
newApp('21', '.', { new: '--zoneless', build: '--base-href=/' });
migratedApp();
