// `ng add @stillpage/angular`. Running it again changes nothing.
import { noop, Rule, SchematicsException, Tree } from '@angular-devkit/schematics';
import { addRootProvider, readWorkspace } from '@schematics/angular/utility';

const PACKAGE = '@stillpage/angular';
const SCRIPT = 'build:static';
const CONFIG = /^(stillpage\.config|scully\..+\.config)\.(json|[cm]?[jt]s)$/;
const SET_UP = /\b(provideStillpage|provideScully|ScullyLibModule)\b/;

export function ngAdd(options: { project?: string }): Rule {
  return async (tree, { logger }) => {
    const { projects } = await readWorkspace(tree);
    const apps = [...projects].filter(([, app]) => app.extensions['projectType'] === 'application');
    const [chosen, ...others] = apps.filter(([name]) => name === (options.project ?? name));
    if (!chosen || others.length) {
      const names = apps.map(([name]) => name).join(', ') || 'none';
      throw new SchematicsException(`Name an app with --project. This workspace has: ${names}.`);
    }
    const [name, app] = chosen;
    const sources = sourceFiles(tree, app.sourceRoot ?? `${app.root}/src`);

    replaceScullyImports(tree, sources);
    addScript(tree, name);
    ignoreOwnFolder(tree);
    addConfig(tree, name);
    logger.info(`To build the site: npm run ${SCRIPT}`);

    const isSetUp = (file: string) =>
      !file.endsWith('.spec.ts') && SET_UP.test(tree.readText(file));
    return sources.some(isSetUp) ? noop() : addProvider(name);
  };
}

function sourceFiles(tree: Tree, folder: string): string[] {
  const { path, subfiles, subdirs } = tree.getDir(folder);
  const inside = (name: string) => `${path}/${name}`;
  return [
    ...subfiles.filter((name) => name.endsWith('.ts')).map(inside),
    ...subdirs
      .filter((name) => name !== 'node_modules')
      .flatMap((name) => sourceFiles(tree, inside(name))),
  ];
}

/** The two libraries cannot share a page, since both write its state. */
function replaceScullyImports(tree: Tree, files: string[]): void {
  for (const file of files) {
    const text = tree.readText(file);
    const changed = text.replace(/(?<=\bfrom\s*['"])@scullyio\/ng-lib(?=['"])/g, PACKAGE);
    if (changed !== text) tree.overwrite(file, changed);
  }
}

function addProvider(project: string): Rule {
  return addRootProvider(
    project,
    ({ code, external }) => code`${external('provideStillpage', PACKAGE)}()`,
  );
}

function addScript(tree: Tree, project: string): void {
  const text = tree.readText('package.json');
  const manifest = JSON.parse(text) as { scripts?: Record<string, string> };
  if (manifest.scripts?.[SCRIPT]) return;
  manifest.scripts = { ...manifest.scripts, [SCRIPT]: `ng build ${project} && stillpage` };
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  tree.overwrite('package.json', `${JSON.stringify(manifest, null, indent)}\n`);
}

/** It holds the secret behind the addresses of drafts. */
function ignoreOwnFolder(tree: Tree): void {
  if (!tree.exists('.gitignore')) tree.create('.gitignore', '');
  const text = tree.readText('.gitignore');
  if (/^\/?\.stillpage\/?\s*$/m.test(text)) return;
  tree.overwrite('.gitignore', `${text}${/[^\n]$/.test(text) ? '\n' : ''}.stillpage\n`);
}

function addConfig(tree: Tree, projectName: string): void {
  if (tree.root.subfiles.some((name) => CONFIG.test(name))) return;
  tree.create('stillpage.config.json', `${JSON.stringify({ projectName, routes: {} }, null, 2)}\n`);
}
