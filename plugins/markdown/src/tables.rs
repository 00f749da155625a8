//! Columns are aligned by attribute, as in Scully. An inline style would beat a site's own CSS.

use pulldown_cmark::{Alignment, Event, Tag, TagEnd};

pub fn align_cells(events: &mut [Event]) {
    let (mut columns, mut column, mut cell) = (Vec::new(), 0, "td");
    for event in events {
        match event {
            Event::Start(Tag::Table(alignments)) => columns.clone_from(alignments),
            Event::Start(Tag::TableHead) => (column, cell) = (0, "th"),
            Event::Start(Tag::TableRow) => (column, cell) = (0, "td"),
            Event::Start(Tag::TableCell) => {
                let attribute = match columns.get(column) {
                    Some(Alignment::Left) => r#" align="left""#,
                    Some(Alignment::Center) => r#" align="center""#,
                    Some(Alignment::Right) => r#" align="right""#,
                    _ => "",
                };
                *event = Event::InlineHtml(format!("<{cell}{attribute}>").into());
                column += 1;
            }
            Event::End(TagEnd::TableCell) => {
                *event = Event::InlineHtml(format!("</{cell}>").into())
            }
            _ => {}
        }
    }
}
