//! Content folders: their routes, their files as people save them, and their pages.

use serde_json::{Value, json};

use crate::support::{Project, Run, assert_has, files_in};

pub fn folder_at(pattern: &str, mut config: Value, files: &[(&str, &str)]) -> Project {
    let parameter = pattern.rsplit_once(':').unwrap().1;
    config["routes"][pattern]["type"] = json!("contentFolder");
    config["routes"][pattern][parameter]["folder"] = json!("./posts/");
    let project = Project::plain(config);
    project.write(
        "app/content.html",
        "<main><scully-content _ngcontent-c1></scully-content></main>",
    );
    for (name, text) in files {
        project.write(&format!("posts/{name}"), text);
    }
    project
}

pub fn blog(files: &[(&str, &str)]) -> Project {
    folder_at("/blog/:slug", json!({}), files)
}

/// Without the scope attribute.
pub fn content(project: &Project, route: &str) -> String {
    let page = project.page(route);
    let rest = page.split_once("<!--scullyContent-begin-->").unwrap().1;
    rest.split_once("<!--scullyContent-end-->")
        .unwrap()
        .0
        .replace(" _ngcontent-c1=\"\"", "")
        .trim()
        .to_owned()
}

pub fn route_list(project: &Project) -> Value {
    serde_json::from_str(&project.out("assets/scully-routes.json")).unwrap()
}

#[test]
fn routes_and_their_data_follow_scullys_rules() {
    let project = folder_at(
        "/blog/:slug",
        json!({ "routes": { "/blog/:slug": { "name": "news" } } }),
        &[
            ("2020/My Post.v2.md", "a"),
            (
                "b.markdown",
                "---\ntitle: B\nslug: ' a/b c?#% '\nslugs: [old, 7]\nroute: /wrong\n---\nb",
            ),
            ("index.HTML", "<p>c"),
            (
                "n.md",
                "---\nslug: 007\nslugs: ignored\ndate: 2020-01-02\n---\nd",
            ),
            ("zero.md", ""),
        ],
    );
    project.build().says("posts/zero.md is empty");
    let b = |route: &str| json!({ "route": route, "name": "news", "title": "B", "slug": " a/b c?#% ", "slugs": ["old", "7"], "sourceFile": "b.markdown" });
    let expected = json!([
        { "route": "/blog/2020/My_Post.v2", "name": "news", "sourceFile": "My Post.v2.md" },
        b("/blog/a_b_c_#%"), b("/blog/old"), b("/blog/7"),
        { "route": "/blog/index", "name": "news", "sourceFile": "index.HTML" },
        { "route": "/blog/007", "name": "news", "slug": "007", "slugs": "ignored", "date": "2020-01-02T00:00:00.000Z", "sourceFile": "n.md" },
    ]);
    assert_eq!(
        project.out("assets/scully-routes.json"),
        expected.to_string()
    );
    assert_eq!(
        ["a_b_c_#%", "old", "index"].map(|slug| content(&project, &format!("blog/{slug}"))),
        ["<p>b</p>", "<p>b</p>", "<p>c</p>"]
    );
}

#[test]
fn content_goes_before_the_element_with_its_scope_and_script() {
    let project = blog(&[(
        "a.md",
        "# A *b*\n[c](https://c.org){:target=\"_blank\" .d} [e](/e){f}",
    )]);
    project.build();
    let expected = concat!(
        r#"<main><!--scullyContent-begin--><h1 id="a-b" _ngcontent-c1="">A <em _ngcontent-c1="">b</em></h1>"#,
        "\n",
        r#"<p _ngcontent-c1=""><a href="https://c.org" target="_blank" class="d" _ngcontent-c1="">c</a> <a href="/e" _ngcontent-c1="">e</a>{f}</p>"#,
        "\n",
        r#"<!--scullyContent-end--><scully-content _ngcontent-c1=""></scully-content><script>"#,
    );
    assert_has(&project.page("blog/a"), expected);

    project.write("app/content.html", "<p>No place</p>");
    project
        .build()
        .says("/blog/a: [contentFolder] the page has no <scully-content>");
}

#[test]
fn several_parameters_are_filled_from_folders_or_front_matter() {
    let files = [
        ("guide/a.md", "a"),
        ("guide/more/b.md", "b"),
        ("c.md", "---\ncategory: Big ideas\n---\nc"),
    ];
    let project = folder_at("/docs/:category/pages/:page", json!({}), &files);
    assert_eq!(
        project.routes(),
        [
            "/docs/Big_ideas/pages/c",
            "/docs/guide/pages/a",
            "/docs/guide/pages/more/b"
        ]
    );
    project.write("posts/d.md", "d");
    project
        .run(&[])
        .fails()
        .says("posts/d.md has no value for :category");
}

#[test]
fn files_beside_posts_are_copied_and_links_work_under_a_base() {
    let text = "![](<ü p.png>) [](../b.md#x) [](#часть) [](../Ж.md) [](assets/own.png) [](gone.md) [](../draft.md)\n\n<img srcset=\"ü%20p.png 2x, /z.png 3x\">";
    let files = [
        ("sub/a.md", text),
        ("sub/ü p.png", "picture"),
        ("b.md", "---\nslug: bee\n---\nb"),
        ("Ж.md", "c"),
        ("draft.md", "---\npublished: false\n---\nd"),
    ];
    let project = blog(&files);
    project.write(
        "app/index.html",
        project
            .read("app/index.html")
            .replace("href=\"/\"", "href=\"/site/\""),
    );
    project
        .build()
        .says("links to gone.md, which has no page")
        .says("links to the draft ../draft.md");
    let html = content(&project, "blog/sub/a");
    let addresses = regex::Regex::new(r#"(?:href|src|srcset)="(.*?)""#).unwrap();
    let expected = [
        "/site/blog/sub/%C3%BC%20p.png",
        "/site/blog/bee#x",
        "/site/blog/sub/a/#%D1%87%D0%B0%D1%81%D1%82%D1%8C",
        "/site/blog/%D0%96",
        "assets/own.png",
        "gone.md",
        "../draft.md",
        "/site/blog/sub/%C3%BC%20p.png 2x, /z.png 3x",
    ];
    assert_eq!(
        Vec::from_iter(
            addresses
                .captures_iter(&html)
                .map(|found| found[1].to_owned())
        ),
        expected
    );
    assert_eq!(project.out("blog/sub/ü p.png"), "picture");
    assert_eq!(route_list(&project).as_array().unwrap().len(), 4);
}

#[test]
fn files_as_people_save_them_give_the_same_page() {
    let clean = "---\ntitle: Crème brûlée à la française\ndate: 2024-03-05\n---\n# Déjà vu\n\nUn été très élégant.\n\n    code\n";
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{clean}");
    let variants: [Vec<u8>; 10] = [
        clean.into(),
        marked.clone().into(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(clean, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(clean).0.into(),
        clean.replace('\n', "\r\n").into(),
        format!("\n \n{}", clean.replace("---", "--- ")).into(),
        clean.replace("2024-03-05", "March 5, 2024").into(),
        clean.replace("2024-03-05", "5.3.2024").into(),
    ];
    let project = blog(&[]);
    for (number, bytes) in variants.iter().enumerate() {
        project.write(
            &format!(
                "posts/{number}.{}",
                if number % 2 == 0 { "md" } else { "MD" }
            ),
            bytes,
        );
    }
    for litter in [
        ".DS_Store",
        "._0.md",
        ".0.md.swp",
        "0.md~",
        "#0.md#",
        "~$0.md",
        "0.md.bak",
        "Thumbs.db",
        ".git/a.md",
        "__MACOSX/a.md",
    ] {
        project.write(&format!("posts/{litter}"), "litter");
    }
    let run = project
        .build()
        .says("posts/5.MD is not UTF-8, and was read as windows-1252");
    assert_eq!(run.log.matches('⚠').count(), 1);
    assert_eq!(files_in(&project.path("dist/static/blog")).len(), 10);
    for (number, entry) in route_list(&project).as_array().unwrap().iter().enumerate() {
        assert_eq!(
            [&entry["title"], &entry["date"]],
            ["Crème brûlée à la française", "2024-03-05T00:00:00.000Z"]
        );
        let expected = "<h1 id=\"déjà-vu\">Déjà vu</h1>\n<p>Un été très élégant.</p>\n<pre><code>code\n</code></pre>";
        assert_eq!(content(&project, &format!("blog/{number}")), expected);
    }
}

#[test]
fn a_named_code_page_and_date_order_settle_what_is_ambiguous() {
    let source = json!({ "slug": { "encoding": "windows-1251", "dateOrder": "mdy" } });
    let project = folder_at(
        "/blog/:slug",
        json!({ "routes": { "/blog/:slug": source } }),
        &[],
    );
    project.write(
        "posts/a.md",
        encoding_rs::WINDOWS_1251
            .encode("---\ndate: 01/02/2024\n---\nЯ")
            .0,
    );
    project.build().never_says("⚠");
    assert_eq!(content(&project, "blog/a"), "<p>Я</p>");
    assert_eq!(route_list(&project)[0]["date"], "2024-01-02T00:00:00.000Z");
}

#[test]
fn a_faulty_file_is_named_with_its_line_before_anything_is_written() {
    for (bytes, message) in [
        (
            &b"\n---\na: 1\ndate: 01/02/2024\n---\nx"[..],
            "posts/b.md:4: the date 01/02/2024 can be read in more than one way",
        ),
        (
            b"---\npublishDate: soon\n---\nx",
            "posts/b.md:2: \"soon\" is not a date",
        ),
        (
            b"---\na: 1\ntitle: This: that\n---\nx",
            "posts/b.md:3: the front matter is not valid YAML",
        ),
        (
            b"---\ntitle: A\n\nx",
            "posts/b.md:1: the front matter is never closed",
        ),
        (
            b"+++\ndraft = true\n+++\nx",
            "posts/b.md:1: the front matter is TOML",
        ),
        (
            b"---\nslug: ..\n---\nx",
            "posts/b.md:2: \"..\" cannot be a slug",
        ),
        (b"\xc3\xa9\xc3\xa9\n\xff", "posts/b.md:2 is not UTF-8 text"),
        (
            b"---\nslugs: [a]\n---\nx",
            "posts/a.md and posts/b.md both claim the route /blog/a",
        ),
    ] {
        let project = blog(&[("a.md", "a")]);
        project.write("posts/b.md", bytes);
        project.run(&[]).fails().says(message).says("help: ");
        assert!(!project.path("dist").exists());
    }
    let other = json!({ "routes": { "/blog/:id": { "type": "contentFolder", "id": { "folder": "more" } } } });
    let project = folder_at("/blog/:slug", other, &[("a.md", "a")]);
    project.write("more/a.md", "a");
    project
        .run(&[])
        .fails()
        .says("more/a.md and posts/a.md both claim the route /blog/a");
}

#[test]
fn content_can_come_from_the_config_or_from_several_files() {
    let sections = json!([
        { "markdownFileSources": ["posts/a.md"], "containerDivId": "top\"" },
        { "markdownFileSources": ["./posts/a.md", "posts/b.asc"], "elementsDivClass": "cell" },
    ]);
    let routes = json!({
        "/text": { "postRenderers": ["contentText", "contentText"], "contentType": "md", "content": "*a*" },
        "/parts": { "type": "MultiMarkdownPageBuilderPlugin", "title": "Parts", "sectionBuilders": sections },
        "/n/:n": { "type": "extra", "numberOfPages": 2 },
        "/d/:d": { "type": "extraData", "data": [{ "data": "C#", "title": "Sharp" }] },
    });
    let project = folder_at(
        "/blog/:slug",
        json!({ "routes": routes }),
        &[
            ("a.md", "---\nx: 1\n---\na"),
            ("b.asc", "== First level\n\n== First level"),
        ],
    );
    project.build();
    assert_eq!(content(&project, "text"), "<p><em>a</em></p>");
    assert_eq!(
        project
            .page("text")
            .matches("<!--scullyContent-begin-->")
            .count(),
        1
    );
    let parts = content(&project, "parts").replace('\n', "");
    assert_has(
        &parts,
        r#"<div id="top&quot;"><div><p>a</p></div></div><div><div class="cell"><p>a</p></div><div class="cell"><div class="sect1"><h2 id="_first_level">"#,
    );
    assert_has(&parts, "id=\"_first_level_2\"");
    assert_has(
        &project.out("assets/scully-routes.json"),
        r#""title":"Parts"},{"route":"/n/0","title":"page number 0"},{"route":"/n/1","title":"page number 1"},{"route":"/d/C#","title":"Sharp"}"#,
    );
}

#[test]
fn a_site_compiles_only_the_built_ins_that_it_uses() {
    let project = blog(&[("a.md", "a"), ("b.png", "b")]);
    let output = project
        .command(&[])
        .env("XDG_CACHE_HOME", project.path("cache"))
        .output();
    Run::from(output.unwrap()).succeeds();
    // Those of `contentFolder` and `md`.
    assert_eq!(files_in(&project.path("cache/stillpage")).len(), 2);
}

#[test]
fn what_would_be_published_or_lost_by_mistake_gets_a_warning() {
    let project = blog(&[
        (
            "a.md",
            "---\ndraft: true\nPublished: false\nslugs: one\n---\nThe <script> tag\n\nMore",
        ),
        ("_drafts/b.md", "b"),
        ("c.mdx", "secret"),
    ]);
    project
        .build()
        .says("posts/a.md:2: the post is published")
        .says("posts/a.md:3: the post is published")
        .says("posts/a.md:4: slugs is ignored")
        .says("/blog/a: [contentFolder] <script> is never closed")
        .says("posts/_drafts is published")
        .says("posts/c.mdx is left out");
    assert!(!project.has("blog/c.mdx"));
}
