//! Image segmentation by minimum cut: find the object in a noisy picture.
//!
//! The source is the object and the sink the background. Each pixel is tied to the one that it
//! resembles, and to its neighbours. A cut then pays for each pixel that it labels against its
//! shade, and for each step of the outline.

use std::error::Error;

use arcwise_max_flow::{Grid, Side, min_cut};

/// Shades from 0, the background's, to 9, the object's.
const PICTURE: [&str; 7] = [
    "102010021010",
    "018798102701",
    "209829870120",
    "017988791002",
    "120878298110",
    "060109879021",
    "101200120100",
];

/// The object as `#`, where each step of its outline costs `smoothness`.
fn segment(picture: &[&str], smoothness: i32) -> Result<Vec<String>, Box<dyn Error>> {
    let width = picture[0].len();
    let shades: Vec<i32> = picture.concat().bytes().map(|digit| i32::from(digit - b'0')).collect();
    let darkness: Vec<i32> = shades.iter().map(|shade| 9 - shade).collect();
    let mut grid = Grid::new(&[picture.len(), width], &shades, &darkness)?;
    for offset in [[0, 1], [1, 0]] {
        grid.add_edges(&offset, &vec![smoothness; shades.len()])?;
    }
    let cut = min_cut(&grid.into_network())?;
    let mark = |&side: &Side| if side == Side::Source { '#' } else { '.' };
    Ok(cut.sides()[..shades.len()]
        .chunks(width)
        .map(|row| row.iter().map(mark).collect())
        .collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("picture       pixel by pixel  smoothed");
    for ((shades, rough), smooth) in
        PICTURE.iter().zip(segment(&PICTURE, 0)?).zip(segment(&PICTURE, 2)?)
    {
        println!("{shades}  {rough}    {smooth}");
    }
    Ok(())
}

#[test]
fn smoothing_fills_the_holes_and_drops_the_specks() {
    assert_eq!(segment(&PICTURE, 0).unwrap()[1..3], ["..####...#..", "..##.###...."]);
    let object = [
        "............",
        "..####......",
        "..######....",
        "..######....",
        "...######...",
        ".....####...",
        "............",
    ];
    assert_eq!(segment(&PICTURE, 2).unwrap(), object);
}
