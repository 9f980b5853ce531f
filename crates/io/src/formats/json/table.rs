//! Transportation and assignment problems in JSON.

use arcwise_graph_core::transport::Metric;

use super::node::{Node, Object};
use crate::error::{Result, invalid, listed};
use crate::model::{Cells, CostTable, Numbers, Points, Routes};
use crate::{Names, limits};

/// A list of lists of one length, and that length.
fn nested_lists(
    rows: Node<'_>,
    mut cells: Numbers,
    allows_null: bool,
) -> Result<(usize, usize, Numbers)> {
    let (mut count, mut width) = (0, None);
    rows.each(|row| {
        let before = cells.len();
        row.each(|cell| {
            limits::room_to_grow(cells.len(), cells.width(), "cells")?;
            cells.push(if allows_null { cell.finite()? } else { Some(cell.number()?) });
            Ok(())
        })?;
        let (found, expected) = (cells.len() - before, *width.get_or_insert(cells.len() - before));
        count += 1;
        if found == expected {
            limits::cell_count(cells.len() as u128).map(drop)
        } else {
            Err(invalid!("expected {expected} numbers as in the first row, found {found}"))
        }
    })?;
    Ok((count, width.unwrap_or(0), cells))
}

pub(super) fn matrix(rows: Node<'_>) -> Result<CostTable> {
    let (rows, columns, cells) = nested_lists(rows, Numbers::for_matrix(), true)?;
    Ok(CostTable::bare(rows, columns, cells))
}

fn names(list: Node<'_>, what: &str) -> Result<Names> {
    let mut names = Names::default();
    list.each(|name| names.add(&name.name()?, what).map(drop))?;
    Ok(names)
}

fn require_length(node: Node<'_>, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        Ok(())
    } else {
        Err(node.fault(invalid!("expected {expected} items in this list, found {found}")))
    }
}

pub(super) fn read(problem: &mut Object<'_>) -> Result<CostTable> {
    let mut table = if problem.has("routes") {
        routes(problem)?
    } else {
        let mut table = match problem.take(&["points"]) {
            Some(node) => points(node.object()?)?,
            None => matrix(problem.need(&["costs"])?)?,
        };
        for (key, what, side) in
            [("rows", "row", &mut table.rows), ("columns", "column", &mut table.columns)]
        {
            if let Some(list) = problem.take(&[key]) {
                let names = names(list, what)?;
                require_length(list, names.len(), side.len())?;
                *side = names;
            }
        }
        table
    };
    let (rows, columns) = (table.rows.len(), table.columns.len());
    let has_masses = problem.has("supplies") || problem.has("demands");
    let mut amounts = |key, count, is_needed| -> Result<Numbers> {
        let list = if is_needed { Some(problem.need(&[key])?) } else { problem.take(&[key]) };
        let Some(list) = list else { return Ok(Numbers::default()) };
        let amounts: Numbers = list.collect(Node::amount)?;
        require_length(list, amounts.len(), count).map(|()| amounts)
    };
    if has_masses {
        (table.supplies, table.demands) =
            (amounts("supplies", rows, true)?, amounts("demands", columns, true)?);
        table.penalties = amounts("penalties", columns, false)?;
        problem.each("transshipments", |name| {
            let name = name.name()?;
            table
                .transshipments
                .push((table.rows.find(&name)? as u32, table.columns.find(&name)? as u32));
            Ok(())
        })?;
    } else if let Cells::Sparse(routes) = &mut table.cells {
        routes.capacities = Numbers::default();
    }
    Ok(table)
}

fn routes(problem: &mut Object<'_>) -> Result<CostTable> {
    let (rows, columns) =
        (names(problem.need(&["rows"])?, "row")?, names(problem.need(&["columns"])?, "column")?);
    let mut routes = Routes::default();
    problem.each("routes", |route| {
        limits::room_to_grow(routes.ends.len(), 24, "routes")?;
        let mut route = route.object()?;
        let mut end = |key, names: &Names| {
            Ok::<_, crate::Error>(names.find(&route.need(&[key])?.name()?)? as u32)
        };
        routes.ends.push((end("from", &rows)?, end("to", &columns)?));
        routes.costs.push(route.need(&["cost"])?.number()?);
        routes.capacities.push(
            route
                .take(&["capacity"])
                .filter(|most| !most.is_null())
                .map(Node::amount)
                .transpose()?,
        );
        route.finish()
    })?;
    Ok(CostTable::new(rows, columns, Cells::Sparse(routes)))
}

fn points(mut object: Object<'_>) -> Result<CostTable> {
    let node = object.need(&["metric"])?;
    let name = node.text()?;
    let metric = Metric::ALL.iter().copied().find(|metric| metric.name() == name);
    let known = || listed(Metric::ALL.iter().map(|metric| metric.name()));
    let metric =
        metric.ok_or_else(|| node.fault(invalid!("expected one of the metrics {}", known())))?;
    let (sources, sinks) = (object.need(&["sources"])?, object.need(&["sinks"])?);
    object.finish()?;
    let (rows, dimensions, first) = nested_lists(sources, Numbers::default(), false)?;
    let (columns, others, second) = nested_lists(sinks, Numbers::default(), false)?;
    if dimensions == 0 || others != dimensions {
        return Err(sinks.fault(invalid!("expected sources and sinks with the same number of coordinates, found {dimensions} and {others}")));
    }
    let mut points = Points { metric, dimensions, coordinates: [first, second] };
    points.align(0);
    Ok(CostTable::new(Names::numbered(1, rows), Names::numbered(1, columns), Cells::Points(points)))
}
