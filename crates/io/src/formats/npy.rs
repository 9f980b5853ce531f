//! NumPy's `.npy` arrays of integers or floats, in either byte order and either layout.

use std::io::Read;

use npyz::{NpyHeader, Order};

use crate::decimal::Value;
use crate::error::{Result, invalid, quoted, too_large};
use crate::limits;
use crate::model::Numbers;
use crate::text::{Short, Stream, peek};

/// NumPy writes about 128 bytes for a plain array.
const MAX_HEADER: usize = 1 << 12;
const BLOCK: usize = 1 << 16;

pub(super) struct Array {
    pub(super) rows: usize,
    /// `None` for an array of one dimension.
    pub(super) columns: Option<usize>,
    /// Row by row, with infinity kept as such.
    pub(super) cells: Numbers,
    /// Whether it held floats of 32 bits.
    pub(super) is_single: bool,
}

#[derive(Clone, Copy)]
struct Element {
    class: u8,
    size: usize,
    is_big_endian: bool,
}

impl Element {
    fn of(text: &str) -> Result<Self> {
        match *text.as_bytes() {
            [
                order @ (b'<' | b'>' | b'|' | b'='),
                class @ (b'i' | b'u' | b'b' | b'f'),
                size @ (b'1' | b'2' | b'4' | b'8'),
            ] if class != b'f' || size >= b'4' => {
                Ok(Self { class, size: usize::from(size - b'0'), is_big_endian: order == b'>' })
            }
            _ => Err(invalid!(
                "expected an array of integers, float32 or float64, found the type {}",
                quoted(text)
            )),
        }
    }

    /// Appends the elements of `bytes`. The error is one that is NaN or negative infinity.
    fn push_all<const SIZE: usize>(self, bytes: &[u8], cells: &mut Numbers) -> Result<(), f64> {
        let spare = 64 - 8 * SIZE as u32;
        for element in bytes.as_chunks::<SIZE>().0 {
            let mut word = [0; 8];
            word[..SIZE].copy_from_slice(element);
            let bits = if self.is_big_endian {
                u64::from_be_bytes(word) >> spare
            } else {
                u64::from_le_bytes(word)
            };
            match (self.class, i64::try_from(bits)) {
                (b'f', _) => match if SIZE == 4 {
                    f32::from_bits(bits as u32).into()
                } else {
                    f64::from_bits(bits)
                } {
                    f64::INFINITY => cells.push(None),
                    float if float.is_finite() => cells.push_float(float),
                    float => return Err(float),
                },
                (b'i', _) => {
                    cells.push_short(Short { digits: (bits << spare) as i64 >> spare, places: 0 })
                }
                (_, Ok(digits)) => cells.push_short(Short { digits, places: 0 }),
                _ => cells.push(Value::whole(bits.into())),
            }
        }
        Ok(())
    }
}

/// npyz trusts the header's length and sizes, and its parser is slow on nested brackets, so the
/// header is looked over first.
fn header(stream: &mut Stream) -> Result<NpyHeader> {
    let damaged = |cause: &str| invalid!("the header of the NumPy array is damaged: {cause}");
    let start = peek(stream, 12)?;
    let (offset, length) = match start[..] {
        [_, _, _, _, _, _, 1, _, a, b, ..] => (10, u16::from_le_bytes([a, b]).into()),
        [_, _, _, _, _, _, _, _, a, b, c, d] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return Err(damaged("it is cut short")),
    };
    let mut bytes = vec![0; offset + length.min(MAX_HEADER)];
    stream.read_exact(&mut bytes).map_err(|_| damaged("it is cut short"))?;
    let text = &mut bytes[offset..];
    if length > MAX_HEADER || text.iter().filter(|byte| b"([{".contains(byte)).count() > 2 {
        return Err(invalid!("expected an array of plain numbers, found one of records"));
    }
    let sizes = text
        .split(|byte| !byte.is_ascii_digit())
        .filter_map(|digits| Value::parse(digits)?.to_count());
    if sizes.fold(1, |cells: u128, size| cells.saturating_mul(size.max(1))) > 1 << 60 {
        return Err(too_large!("the array has more than the limit of {} cells", limits::MAX_CELLS));
    }
    // Python 2 wrote an L after each size.
    text.iter_mut().filter(|byte| **byte == b'L').for_each(|byte| *byte = b' ');
    NpyHeader::from_reader(&bytes[..])
        .map_err(|_| damaged("it does not give a type, an order and a shape"))
}

pub(super) fn read(mut stream: Stream) -> Result<Array> {
    let header = header(&mut stream)?;
    let element = Element::of(header.dtype().descr().trim_matches('\''))?;
    let by_columns = header.order() == Order::Fortran;
    let (rows, columns) = match *header.shape() {
        [rows] => (rows, None),
        [rows, columns] => (rows, Some(columns)),
        ref sizes => {
            return Err(invalid!(
                "expected an array of one or two dimensions, found {}",
                sizes.len()
            ));
        }
    };
    let count = limits::cell_count(u128::from(rows) * u128::from(columns.unwrap_or(1)))?;
    if count == 0 {
        return Err(invalid!("the array is empty"));
    }
    let (rows, width) = (rows as usize, count / rows as usize);
    let (mut cells, mut block) = (Numbers::for_matrix(), Vec::new());
    while cells.len() < count {
        if cells.len() == BLOCK {
            limits::room(count * cells.width(), count, "cells")?;
            cells.make_room(count);
        }
        let wanted = BLOCK.min(count - cells.len()) * element.size;
        block.clear();
        if (&mut stream).take(wanted as u64).read_to_end(&mut block)? < wanted {
            let found = cells.len() + block.len() / element.size;
            return Err(invalid!(
                "the header promises {count} numbers, but the file ends after {found}"
            ));
        }
        let pushed = match element.size {
            1 => element.push_all::<1>(&block, &mut cells),
            2 => element.push_all::<2>(&block, &mut cells),
            4 => element.push_all::<4>(&block, &mut cells),
            _ => element.push_all::<8>(&block, &mut cells),
        };
        pushed.map_err(|float| {
            let at = cells.len();
            let (row, column) =
                if by_columns { (at % rows, at / rows) } else { (at / width, at % width) };
            invalid!("expected a number or inf at index [{row}, {column}], found {float}")
        })?;
    }
    if by_columns {
        cells = cells.rearranged(count, |at| at % width * rows + at / width);
    }
    Ok(Array {
        rows,
        columns: columns.map(|_| width),
        cells,
        is_single: element.class == b'f' && element.size == 4,
    })
}
