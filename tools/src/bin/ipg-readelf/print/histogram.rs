//! `-I`: how many symbols the buckets of each hash table hold.

use ipg_grammars::elf::{GnuHashTable, HashTable};

use crate::context::Context;
use crate::text::plural;

pub fn print(cx: &mut Context) {
    let tables = &cx.elf.dynamic().hash_tables;
    if let Some(table) = tables.classic.filter(|table| table.nbucket() != 0) {
        heading(cx, "", table.nbucket());
        let counts = classic_counts(cx, table);
        rows(cx, &counts, table.nbucket());
    }
    if let (Some(table), Some(chain_count)) = (tables.gnu, tables.gnu_chain_count()) {
        let name = if tables.translated { "`.MIPS.xhash' " } else { "`.gnu.hash' " };
        heading(cx, name, table.nbuckets().into());
        rows(cx, &gnu_counts(table, chain_count), table.nbuckets().into());
    }
}

fn heading(cx: &mut Context, name: &str, buckets: u64) {
    let total = format!("total of {buckets} bucket{}", plural(buckets));
    writeln!(cx.out, "\nHistogram for {name}bucket list length ({total}):");
    cx.out.print(" Length  Number     % of total  Coverage\n");
}

/// Counts one more bucket of this length.
fn tally(counts: &mut Vec<u64>, length: usize) {
    counts.resize(counts.len().max(length + 1), 0);
    counts[length] += 1;
}

/// For each length, how many buckets have it.
fn classic_counts(cx: &mut Context, table: HashTable) -> Vec<u64> {
    let mut counts = Vec::new();
    let mut visited = vec![false; table.nchain() as usize];
    for mut symbol in table.buckets().iter() {
        let mut length = 0;
        while symbol != 0 {
            length += 1;
            if visited.get_mut(symbol as usize).is_none_or(|seen| std::mem::replace(seen, true)) {
                cx.out.error("histogram chain is corrupt");
                break;
            }
            symbol = table.chains().get(symbol as usize).unwrap_or(0);
        }
        tally(&mut counts, length);
    }
    counts
}

fn gnu_counts(table: GnuHashTable, chain_count: u64) -> Vec<u64> {
    // Listing the ends first keeps buckets that share a chain from taking quadratic time.
    let hashes = (0..chain_count).zip(table.chains().iter());
    let ends: Vec<u64> = hashes.filter(|(_, hash)| hash & 1 != 0).map(|(index, _)| index).collect();
    let mut counts = Vec::new();
    for symbol in table.buckets().iter() {
        let start = symbol.checked_sub(table.symoffset().into()).filter(|_| symbol != 0);
        let length = start.and_then(|start| {
            Some(ends.get(ends.partition_point(|&end| end < start))? - start + 1)
        });
        tally(&mut counts, length.unwrap_or(0) as usize);
    }
    counts
}

fn rows(cx: &mut Context, counts: &[u64], buckets: u64) {
    let percent = |part: u64, whole: u64| part as f64 * 100.0 / whole as f64;
    let symbols: u64 = (0..).zip(counts).map(|(length, count)| length * count).sum();
    let mut covered = 0;
    for (length, &count) in (0_u64..).zip(counts) {
        write!(cx.out, "{length:7}  {count:<10} ({:5.1}%)", percent(count, buckets));
        covered += length * count;
        if length != 0 {
            write!(cx.out, "    {:5.1}%", percent(covered, symbols));
        }
        cx.out.newline();
    }
}
