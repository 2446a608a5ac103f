const FIXED_POINT: f64 = 4294967296;

/** The bin being filled, and its next column. Each is a signed integer of 128 bits, so none can overflow. */
let filling: usize = 0;
let column: usize = 0;

export function startColumns(bin: usize): void {
  filling = column = bin;
}

export function goToColumn(position: u32): void {
  column = filling + 16 * position;
}

export function addInteger(value: i64): void {
  const low = load<u64>(column) + value;
  store<u64>(column, low);
  store<i64>(column, load<i64>(column, 8) + (value >> 63) + i64(low < u64(value)), 8);
  column += 16;
}

export function addReal(value: f64): void {
  addInteger(i64(nearest(value * FIXED_POINT)));
}
