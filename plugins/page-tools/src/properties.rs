//! Seeded properties. `PROPTEST_CASES` sets how many inputs each one gets.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stillpage_sdk::Route;
use stillpage_sdk::testing::Host;

use crate::images::LazyImages;

/// The start of a PNG, a GIF, a JPEG, a WebP and an AVIF file.
fn headers(width: u16, height: u16) -> [Vec<u8>; 5] {
    let big = [width, height]
        .map(|side| u32::from(side).to_be_bytes())
        .concat();
    let little = [width, height].map(u16::to_le_bytes).concat();
    let turned = [height, width].map(u16::to_be_bytes).concat();
    let less_one = [width, height].map(|side| u32::from(side - 1).to_le_bytes());
    let boxes = b"\0\0\0\x10ftypavif\0\0\0\0\0\0\0\x30meta\0\0\0\0\0\0\0\x24iprp\0\0\0\x1cipco\0\0\0\x14ispe\0\0\0\0";
    [
        [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", &big[..]].concat(),
        [b"GIF89a", &little[..], &[0; 4]].concat(),
        [b"\xff\xd8\xff\xc0\0\x11\x08", &turned[..], &[0; 4]].concat(),
        [
            b"RIFF\0\0\0\0WEBPVP8X\n\0\0\0\0\0\0\0",
            &less_one[0][..3],
            &less_one[1][..3],
        ]
        .concat(),
        [boxes, &big[..]].concat(),
    ]
}

fn size(bytes: Vec<u8>) -> [Option<u64>; 2] {
    let mut host = Host::new().output_file("a", bytes);
    let page = host.process_dom::<LazyImages>("<img src=a>", &Route::new("/"));
    let page = page.unwrap();
    ["width=\"", "height=\""].map(|name| page.split_once(name)?.1.split('"').next()?.parse().ok())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn an_image_gets_the_size_in_its_header(width in 1_u16.., height in 1_u16..) {
        for header in headers(width, height) {
            prop_assert_eq!(size(header), [width, height].map(|side| Some(side.into())));
        }
    }

    #[test]
    fn a_damaged_image_gets_a_visible_size_or_none(
        kind in 0..5_usize,
        changes in prop::collection::vec((0..64_usize, prop_oneof![Just(0), Just(255), any::<u8>()]), 0..4),
        length in 0..128_usize,
    ) {
        let mut bytes = headers(3, 2)[kind].clone();
        for (at, byte) in changes {
            let at = at % bytes.len();
            bytes[at] = byte;
        }
        bytes.truncate(length);
        prop_assert!(matches!(size(bytes), [None, None] | [Some(1..), Some(1..)]));
    }
}

#[test]
fn a_side_of_zero_is_no_size() {
    assert_eq!(size(b"GIF89a\0\0\x02\0\0\0\0\0".to_vec()), [None, None]);
}
