// The last match, as old packages read it.
module.exports = async () => {
  const seen = () => [
    RegExp.$1,
    RegExp.$2,
    RegExp.$3,
    RegExp.lastMatch,
    RegExp.leftContext,
    RegExp.rightContext,
  ];
  const tested = /(a)(b)?/.test('xacy') && seen();
  const failed = !/z/.test('a') && seen();
  const replaced = 'a1 b2'.replace(/(\w)(\d)/g, '$2') && seen();
  return { tested, failed, replaced };
};
