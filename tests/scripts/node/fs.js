// node:fs, in its three forms.

const fs = require('fs');
const path = require('path');
const { pathToFileURL } = require('url');
const { promisify } = require('util');

module.exports = async ({ folder }) => {
  const at = (name) => path.join(folder, name);
  const text = (name) => fs.readFileSync(at(name), 'utf8');
  const tree = (name) => fs.readdirSync(at(name), { recursive: true }).sort();
  const seen = {};

  seen.firstFolderMade = path.basename(fs.mkdirSync(at('a/b/c'), { recursive: true }));
  seen.noFolderMade = fs.mkdirSync(at('a/b'), { recursive: true }) === undefined;
  fs.writeFileSync(at('a/one.txt'), 'é');
  fs.appendFileSync(at('a/one.txt'), Buffer.from('!'));
  fs.writeFileSync(at('a/one.txt'), '3f', { flag: 'a', encoding: 'hex' });
  seen.text = text('a/one.txt');
  seen.bytes = fs.readFileSync(at('a/one.txt'));
  seen.base64 = fs.readFileSync(at('a/one.txt'), { encoding: 'base64' });
  seen.byUrl = fs.readFileSync(pathToFileURL(at('a/one.txt')), 'utf-8');
  seen.byRelativePath = fs.readFileSync(path.relative('.', at('a/one.txt')), 'utf8');
  seen.exists = [at('a'), at('none'), at('a/one.txt/x'), '', undefined].map(fs.existsSync);

  const stats = fs.statSync(at('a/one.txt'));
  seen.stats = [stats.isFile(), stats.isDirectory(), stats.size, stats instanceof fs.Stats];
  seen.isRecent = Math.abs(Date.now() - stats.mtime.getTime()) < 60000;
  seen.hasOwnNumber = stats.ino !== fs.lstatSync(at('a')).ino;
  seen.bigint = typeof fs.statSync(at('a'), { bigint: true }).size;
  seen.noEntry = fs.statSync(at('none'), { throwIfNoEntry: false }) === undefined;
  seen.entries = fs
    .readdirSync(at('a'), { withFileTypes: true, recursive: true })
    .map((entry) => [path.relative(folder, entry.parentPath), entry.name, entry.isDirectory()])
    .sort();

  fs.copyFileSync(at('a/one.txt'), at('a/b/two.txt'));
  fs.cpSync(at('a'), at('copy'), { recursive: true, filter: (from) => !from.endsWith('/c') });
  fs.renameSync(at('copy/one.txt'), at('copy/moved.txt'));
  seen.copied = tree('copy');
  seen.realpath = path.basename(fs.realpathSync.native(at('a/b/..')));

  const failures = {
    read: () => fs.readFileSync(at('none')),
    write: () => fs.writeFileSync(at('none/x'), ''),
    exclusive: () => fs.writeFileSync(at('a/one.txt'), '', { flag: 'wx' }),
    stat: () => fs.statSync(at('none')),
    access: () => fs.accessSync(at('none')),
    list: () => fs.readdirSync(at('none')),
    listFile: () => fs.readdirSync(at('a/one.txt')),
    mkdir: () => fs.mkdirSync(at('a')),
    mkdirDeep: () => fs.mkdirSync(at('x/y')),
    rmdir: () => fs.rmdirSync(at('a')),
    rmdirFile: () => fs.rmdirSync(at('a/one.txt')),
    rm: () => fs.rmSync(at('none')),
    rmFolder: () => fs.rmSync(at('a')),
    unlink: () => fs.unlinkSync(at('none')),
    rename: () => fs.renameSync(at('none'), at('other')),
    copy: () => fs.copyFileSync(at('a/one.txt'), at('a/b/two.txt'), fs.constants.COPYFILE_EXCL),
  };
  for (const [name, run] of Object.entries(failures)) {
    seen[`${name}Fails`] = await (async () => run())().catch((error) => [
      error.code,
      error.message.replaceAll(folder, ''),
    ]);
  }
  seen.readFolderFails = await fs.promises.readFile(at('a')).catch((error) => error.code);
  seen.wrongDataFails = await fs.promises.writeFile(at('x'), 1).catch((error) => error.code);

  await require('fs/promises').writeFile(at('promised'), 'p');
  seen.promised = await fs.promises.readFile(at('promised'), 'utf8');
  seen.callback = await promisify(fs.readFile)(at('promised'), 'utf8');
  seen.callbackError = await promisify(fs.stat)(at('none')).catch((error) => error.errno);
  seen.existsPromised = await promisify(fs.exists)(at('promised'));
  for await (const entry of await fs.promises.opendir(at('copy/b'))) seen.opened = entry.name;

  const output = fs.createWriteStream(at('streamed'));
  output.write('one ');
  await new Promise((done) => output.end('two', done));
  const piped = fs
    .createReadStream(at('streamed'), { start: 1, end: 5 })
    .pipe(fs.createWriteStream(at('piped')));
  await new Promise((done) => piped.on('close', done));
  seen.streamed = [text('streamed'), text('piped'), piped.bytesWritten];
  seen.chunks = await fs.createReadStream(at('a/one.txt'), 'utf8').toArray();
  seen.streamError = await new Promise((done) =>
    fs.createReadStream(at('none')).on('error', (error) => done(error.code)),
  );

  fs.rmSync(at('copy'), { recursive: true });
  fs.rmSync(at('none'), { force: true });
  fs.rmdirSync(at('a/b/c'));
  fs.unlinkSync(at('piped'));
  seen.left = tree('.');
  return seen;
};
