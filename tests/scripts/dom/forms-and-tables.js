// The state of controls, which is mostly not saved, and the rows and cells of tables.
module.exports = (dom) => {
  const { document } = dom.window;
  const seen = {};
  const [form] = document.forms;
  const { q, all, size, note } = form.elements;
  const state = () => [q.value, all.value, all.checked, size.value, size.selectedIndex, note.value];

  seen.form = [form.action, form.method, form.length, q.form === form];
  seen.types = Array.from(form.elements, (control) => control.type);
  seen.before = state();
  Object.assign(all, { checked: false, value: 'yes' });
  q.value = 'dogs';
  size.value = 'Small';
  note.value = 'Bye';
  seen.after = state();
  seen.options = Array.from(size.options, (option) => [option.text, option.selected]);
  form.append(Object.assign(document.createElement('input'), { value: 'v', type: 'hidden' }));
  Object.assign(form.querySelector('button'), { type: 'button', disabled: true });

  const table = document.querySelector('table');
  const row = table.insertRow();
  row.insertCell().textContent = 'second';
  row.insertCell(0).textContent = 'first';
  table.tHead.insertRow(0);
  seen.rows = Array.from(table.rows, (each) => [each.rowIndex, each.sectionRowIndex]);
  seen.cells = [row.cells[1].cellIndex, table.rows[2].cells[0].colSpan, table.tFoot];
  table.deleteRow(0);
  row.deleteCell(-1);
  const fresh = document.createElement('table');
  fresh.insertRow().insertCell();
  seen.fresh = [fresh.outerHTML, fresh.tBodies.length];
  return seen;
};
