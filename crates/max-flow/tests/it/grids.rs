//! The builder for images, against networks that are listed arc by arc.

use arcwise_max_flow::{Algorithm, Cause, FlowNetwork, Grid, Place, Solver, max_flow};
use arcwise_verify::max_flow::check;

use crate::networks::for_seeds;

/// The pixel at `offset` from another, by way of its coordinates.
fn neighbour(shape: &[usize], mut pixel: usize, offset: &[isize]) -> Option<usize> {
    let (mut found, mut stride) = (0, 1);
    for (&side, &step) in shape.iter().zip(offset).rev() {
        found += stride * (pixel % side).checked_add_signed(step).filter(|&at| at < side)?;
        (pixel, stride) = (pixel / side, stride * side);
    }
    Some(found)
}

#[test]
fn a_grid_is_the_network_that_its_arrays_describe() {
    for_seeds(300, |seed| {
        let mut rng = seed.rng();
        let shape: Vec<usize> = (0..rng.usize(..4)).map(|_| rng.usize(..6)).collect();
        let pixels: usize = shape.iter().product();
        let [from_source, to_sink, between] =
            [(); 3].map(|()| Vec::from_iter((0..pixels).map(|_| f64::from(rng.u8(..9)) / 10.0)));
        let mut grid = Grid::new(&shape, &from_source, &to_sink).unwrap();
        let mut listed = FlowNetwork::new(pixels + 2).unwrap();
        listed.add_source(pixels).unwrap();
        listed.add_sink(pixels + 1).unwrap();
        let fed = (0..pixels).map(|pixel| (pixels, pixel, from_source[pixel]));
        for (tail, head, capacity) in fed.chain((0..pixels).map(|p| (p, pixels + 1, to_sink[p]))) {
            listed.add_arc(tail, head, capacity).unwrap();
        }
        for is_directed in [false, true, false] {
            let offset: Vec<isize> = shape.iter().map(|_| rng.isize(-2..=2)).collect();
            let join = if is_directed { Grid::add_arcs } else { Grid::add_edges };
            join(&mut grid, &offset, &between).unwrap();
            for (pixel, &capacity) in between.iter().enumerate() {
                let add = if is_directed { FlowNetwork::add_arc } else { FlowNetwork::add_edge };
                if let Some(other) = neighbour(&shape, pixel, &offset) {
                    add(&mut listed, pixel, other, capacity).unwrap();
                }
            }
        }
        let network = grid.into_network();
        assert_eq!(network, listed);
        assert_eq!(check(&network, &max_flow(&network)), Ok(()));
    });
}

#[test]
fn bad_arrays_are_refused_and_change_nothing() {
    let cause = |shape: &[usize]| Grid::new(shape, &[1; 4], &[1; 4]).unwrap_err().cause();
    assert_eq!([cause(&[2, 3]), cause(&[usize::MAX, 4])], [Cause::WrongLength; 2]);

    let mut grid = Grid::new(&[2, 2], &[1.0; 4], &[1.0; 4]).unwrap();
    assert_eq!(grid.add_edges(&[1], &[1.0; 4]).unwrap_err().cause(), Cause::WrongLength);
    assert_eq!(grid.add_edges(&[1, 0], &[1.0; 2]).unwrap_err().cause(), Cause::WrongLength);
    let error = grid.add_edges(&[0, 1], &[1.0, 1.0, -1.0, 1.0]).unwrap_err();
    assert_eq!((error.place(), error.cause()), (&Place::Node(2.into()), Cause::Negative));
    grid.add_edges(&[isize::MIN, isize::MAX], &[1.0; 4]).unwrap();
    assert_eq!(grid.clone().into_network().arc_count(), 8);

    grid.add_edges(&[0, 1], &[1.0, f64::NAN, f64::INFINITY, f64::NAN]).unwrap();
    assert_eq!(grid.into_network().arc_count(), 10);
}

/// Flow must go far along undirected edges, between a small seed and a large one.
#[test]
fn seeds_go_to_the_pseudoflow_method_whichever_is_the_source() {
    let seed = |pixels: std::ops::Range<usize>| {
        Vec::from_iter((0..1600).map(|pixel| if pixels.contains(&pixel) { 1000 } else { 0 }))
    };
    let (small, large) = (seed(0..40), seed(1200..1600));
    for (from_source, to_sink) in [(&small, &large), (&large, &small)] {
        let mut grid = Grid::new(&[40, 40], from_source, to_sink).unwrap();
        grid.add_edges(&[0, 1], &[3; 1600]).unwrap();
        grid.add_edges(&[1, 0], &[3; 1600]).unwrap();
        let mut solver = Solver::new(grid.into_network());
        let outcome = solver.solve();
        assert_eq!(check(solver.network(), &outcome), Ok(()));
        assert_eq!(outcome.unwrap().value(), 120);
        assert_eq!(solver.last_algorithm(), Some(Algorithm::Pseudoflow));
    }
}

/// The two halves of a clean image meet only along a line, so few pixels can push to a neighbour.
#[test]
fn a_clean_image_goes_to_a_forest_method() {
    let half = |left| Vec::from_iter((0..6400).map(|at| 30 * i32::from((at % 80 < 40) == left)));
    let mut grid = Grid::new(&[80, 80], &half(true), &half(false)).unwrap();
    grid.add_edges(&[0, 1], &[8; 6400]).unwrap();
    grid.add_edges(&[1, 0], &[8; 6400]).unwrap();
    let mut solver = Solver::new(grid.into_network());
    assert_eq!(solver.solve().unwrap().value(), 8 * 80);
    assert_eq!(solver.last_algorithm(), Some(Algorithm::BoykovKolmogorov));
}
