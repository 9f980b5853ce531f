//! Supplies and demands that come in two lists of their own, for a matrix or a list of routes.

use arcwise_graph_core::Number;

use super::points::{self, List, Purpose};
use super::weigh::HEADER;
use super::weigh::Verdict::Likely;
use crate::decimal::Value;
use crate::error::{Result, invalid, quoted};
use crate::model::{ArcList, Cells, CostTable, Model, Numbers, Routes};
use crate::names::Set;
use crate::reading::Log;
use crate::table::vocabulary::{DEMAND, SUPPLY};
use crate::table::{Heading, Look, Rows};
use crate::{Input, Kind, Names, Options};

/// A list, and the file or sheet that messages name.
type Named = (String, List);

/// 0 if a sheet is a list of supplies, by its heading or else its name, and 1 if of demands.
pub(super) fn side(rows: &Rows) -> Option<usize> {
    let numbers = || rows.content().map(|row| row.count(Look::Number));
    let is_list =
        numbers().all(|count| count <= 2) || numbers().filter(|&count| count > 0).count() == 1;
    let said_by = |texts: &[&str]| match [SUPPLY, DEMAND]
        .map(|words| texts.iter().any(|text| Heading::of(text).has(&words)))
    {
        [false, false] => None,
        [supply, demand] => Some((supply != demand).then_some(usize::from(demand))),
    };
    let header = rows.content().take(4).filter(|row| row.count(Look::Number) == 0).last();
    let headings: Vec<_> =
        header.into_iter().flat_map(|row| row.filled().map(|at| row.get(at))).collect();
    let has_row_of_demands = rows.content().skip(2).any(|row| Heading::of(row.get(0)).is(&DEMAND));
    said_by(&headings)
        .or_else(|| said_by(&[rows.sheet()?]))?
        .filter(|_| is_list && !has_row_of_demands && rows.sheet().is_some())
}

/// The only sheet of supplies and the only one of demands.
pub(super) fn sheets(tables: &[Rows]) -> Option<[usize; 2]> {
    let [supplies, demands] = [0, 1].map(|wanted| {
        let mut found = (0..tables.len()).filter(|&at| side(&tables[at]) == Some(wanted));
        found.next().filter(|_| found.next().is_none())
    });
    Some([supplies?, demands?])
}

/// Whether a name in the first column of one list, below its heading, is in the other's too.
pub(super) fn share_names(a: &Rows, b: &Rows) -> bool {
    let [a, b] = [a, b].map(|rows| {
        let names = rows.content().filter(|row| row.count(Look::Number) > 0).map(|row| row.get(0));
        names.filter(|name| !name.is_empty() && !Heading::of(name).is_total()).collect::<Set<_>>()
    });
    !a.is_disjoint(&b)
}

pub(super) fn add_files(
    model: Model,
    inputs: [Input; 2],
    options: &Options,
    log: &mut Log,
) -> Result<Model> {
    // They often come from the program that wrote the matrix, with or without headers alike.
    let options = &Options { header: options.header, ..options.for_further_table() };
    let [supplies, demands] = inputs.map(|input| {
        let name = input.name.clone();
        points::read_list(input, Purpose::Masses, options, log).map(|list| (name, list))
    });
    add(model, [supplies?, demands?], options, log)
}

pub(super) fn add_sheets(
    model: Model,
    sheets: [Rows; 2],
    options: &Options,
    log: &mut Log,
) -> Result<Model> {
    let options = &options.for_further_table();
    let [supplies, demands] = sheets.map(|rows| {
        let name = format!("sheet {}", quoted(rows.sheet().unwrap_or_default()));
        points::read_rows(rows, Purpose::Masses, options, log).map(|list| (name, list))
    });
    add(model, [supplies?, demands?], options, log)
}

fn add(model: Model, lists: [Named; 2], options: &Options, log: &mut Log) -> Result<Model> {
    for ((name, list), role) in lists.iter().zip(["supply", "demand"]) {
        list.mass_column.iter().for_each(|column| log.column(role, column.clone()));
        let masses = list.masses.as_ref().unwrap_or(&list.coordinates);
        if let Some(at) = masses.iter().position(|mass| mass < Value::ZERO) {
            let error = invalid!(
                "expected masses of 0 or more, but number {} is {}",
                at + 1,
                masses.value(at)
            );
            return Err(error.in_file(name));
        }
    }
    match model {
        Model::Table(table) => add_to_matrix(table, lists, log).map(Model::Table),
        Model::Network(list) if list.kind.has_supplies() => {
            add_to_routes(list, lists, options, log)
        }
        Model::Network(list) => Err(invalid!(
            "--supplies and --demands have no place in a problem of the kind {}",
            list.kind
        )),
    }
}

fn add_to_matrix(mut table: CostTable, lists: [Named; 2], log: &mut Log) -> Result<CostTable> {
    let is_single = lists.iter().any(|(_, list)| list.is_single);
    let mut read = |(file, list): Named, names: &Names, side: &str| {
        in_order_of(list, &file, names, side, log).map_err(|error| error.in_file(&file))
    };
    let [supplies, demands] = lists;
    (table.supplies, table.demands) =
        (read(supplies, &table.rows, "rows")?, read(demands, &table.columns, "columns")?);
    let [supply, demand] =
        [&table.supplies, &table.demands].map(|list| list.iter().map(Value::to_f64).sum::<f64>());
    let rounding = f32::rounding(table.rows.len() + table.columns.len());
    // Masses that balance as f32 would not once they are f64.
    if is_single && supply < demand && demand - supply <= rounding * (supply + demand) {
        table.demands = table
            .demands
            .iter()
            .map(|mass| Value::Float(mass.to_f64() * (supply / demand)))
            .collect();
    }
    Ok(table)
}

/// Takes the names from the first of two columns of numbers.
fn name_by_first_column(list: &mut List) -> Result<()> {
    let (count, mut names) = (list.coordinates.len() / 2, Names::default());
    (0..count).try_for_each(|row| {
        names.add(&list.coordinates.value(2 * row).to_string(), "node").map(drop)
    })?;
    (list.names, list.masses) =
        (names, Some(list.coordinates.rearranged(count, |row| 2 * row + 1)));
    Ok(())
}

/// One mass for each of `names`: by name if the list has names, unless those only number the rows
/// and are not the table's; otherwise in order.
fn in_order_of(
    mut list: List,
    file: &str,
    names: &Names,
    side: &str,
    log: &mut Log,
) -> Result<Numbers> {
    let count = names.len();
    if list.masses.is_none() && list.dimensions == 2 && list.names.len() == count {
        name_by_first_column(&mut list)?;
    }
    let mut masses = list.masses.unwrap_or(list.coordinates);
    // pandas heads the columns with 0, 1, 2 and so on.
    let width = list.dimensions;
    if width > 0
        && masses.len() == count + width
        && (0..width).all(|at| masses.value(at) == Value::whole(at as i128))
    {
        HEADER.settle(&format!("the first row of {file}"), None, Likely(true), log)?;
        masses = masses.rearranged(count, |at| at + width);
    }
    if masses.len() != count {
        return Err(invalid!(
            "expected a number for each of the {count} {side}, found {}",
            masses.len()
        ));
    } else if list.names.first_number().is_some() || list.names.len() != count {
        return Ok(masses);
    }
    let is_index = list.names.iter().eq(Names::numbered(0, count).iter());
    match names.iter().map(|name| list.names.find(&name.to_string())).collect::<Result<Vec<_>>>() {
        Ok(order) => Ok(masses.rearranged(count, |at| order[at])),
        Err(_) if is_index || names.first_number().is_some() => Ok(masses),
        Err(error) => Err(error),
    }
}

fn add_to_routes(
    mut arcs: ArcList,
    lists: [Named; 2],
    options: &Options,
    log: &mut Log,
) -> Result<Model> {
    let [supplies, demands] = lists.map(|(file, mut list)| {
        if list.masses.is_none() && list.dimensions == 2 {
            name_by_first_column(&mut list).map_err(|error| error.in_file(&file))?;
        }
        let masses = list.masses.unwrap_or(list.coordinates);
        if masses.len() != list.names.len()
            || (list.names.first_number().is_some() && arcs.names.position("1").is_none())
        {
            return Err(invalid!(
                "expected a name and a number in each row, to go with a list of routes"
            )
            .in_file(&file));
        }
        Ok((file, list.names, masses))
    });
    let sides = [supplies?, demands?];
    if !std::mem::take(&mut arcs.supplies).nodes.is_empty() {
        log.warn("the lists of supplies and demands replace those of the file".to_owned());
    }
    let shared = sides[0]
        .1
        .iter()
        .map(|name| name.to_string())
        .find(|name| sides[1].1.position(name).is_some());
    if let Some(name) = shared {
        // Databases number their plants and their shops each from 1.
        let [rows, columns] = sides.each_ref().map(|(_, names, _)| {
            arcs.names.iter().map(|name| names.position(&name.to_string())).collect::<Vec<_>>()
        });
        let ends = arcs.tails.iter().zip(&arcs.heads);
        let ends = ends.map(|(&tail, &head)| {
            Some((rows[tail as usize]? as u32, columns[head as usize]? as u32))
        });
        let is_plain = arcs.kind == Kind::Transportation
            && arcs.lowers.len() == 0
            && !options.undirected
            && !options.unweighted;
        if let Some(ends) = ends.collect::<Option<_>>().filter(|_| is_plain) {
            log.warn(format!("{} is in both lists, and is read as a source and as a destination that are two places; with --nodes it is one", quoted(name)));
            let [(_, rows, supplies), (_, columns, demands)] = sides;
            let routes = Routes { ends, costs: arcs.costs, capacities: arcs.capacities };
            return Ok(Model::Table(CostTable {
                supplies,
                demands,
                ..CostTable::new(rows, columns, Cells::Sparse(routes))
            }));
        }
        log.warn(format!(
            "{} is in both lists, and is read as one node with the difference",
            quoted(name)
        ));
    }
    let (linked, mut net) = (arcs.names.len(), vec![Value::ZERO; arcs.names.len()]);
    for (is_demand, (file, names, masses)) in [false, true].into_iter().zip(&sides) {
        for (name, mass) in names.iter().zip(masses.iter()).filter(|&(_, mass)| mass != Value::ZERO)
        {
            let name = name.to_string();
            let node = arcs.names.intern(&name).map_err(|error| error.in_file(file))? as usize;
            if node == net.len() {
                // Each such name is compared with every other.
                let nearest = (node < linked + 8)
                    .then(|| arcs.names.nearest_among(&name, 0..linked))
                    .flatten();
                let hint = nearest.map(|nearest| format!("; {}", arcs.names.suggestion(nearest)));
                log.warn(format!(
                    "no route touches {} of {file}{}",
                    quoted(&name),
                    hint.unwrap_or_default()
                ));
                net.push(Value::ZERO);
            }
            net[node] = net[node].plus(if is_demand { -mass } else { mass });
        }
    }
    for (node, supply) in (0..).zip(net).filter(|&(_, supply)| supply != Value::ZERO) {
        arcs.supplies.insert(node, supply, "supply")?;
    }
    Ok(Model::Network(arcs))
}
