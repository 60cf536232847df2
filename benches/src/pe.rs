//! The imports and exports of MinGW's libstdc++.

use ipg_grammars::pe::{self, ImportSymbol};
use object::LittleEndian;
use object::pe::ImageNtHeaders64;
use object::read::pe::{Import, PeFile64};

use crate::{Outcome, Workload, add, fetched, text};

pub const IMPORTS_AND_EXPORTS: Workload = Workload {
    name: "PE imports and exports",
    input: || fetched("libstdc++-6.dll"),
    contenders: &[("ipg", ours), ("object", by_object), ("goblin", by_goblin)],
};

fn ours(input: &[u8]) -> Outcome {
    let (image, mut sum) = (pe::parse(input)?, 0);
    for descriptor in image.imports()?.ok_or("no imports")?.descriptors()? {
        let descriptor = descriptor?;
        let library = text(descriptor.name()?);
        for import in descriptor.thunks()?.symbols()? {
            if let ImportSymbol::Name(symbol) = import?.symbol()? {
                add(&mut sum, [library, symbol.hint().into(), text(symbol.name())]);
            }
        }
    }
    let exports = image.exports()?.ok_or("no exports")?;
    let addresses = exports.addresses()?;
    for export in exports.names()? {
        let export = export?;
        let address = addresses.get(export.index().into()).ok_or("no such slot")??;
        add(&mut sum, [address.rva().into(), text(export.name()?)]);
    }
    Ok(sum)
}

fn by_object(input: &[u8]) -> Outcome {
    let (file, mut sum) = (PeFile64::parse(input)?, 0);
    let imports = file.import_table()?.ok_or("no imports")?;
    for descriptor in imports.descriptors()? {
        let descriptor = descriptor?;
        let library = text(imports.name(descriptor.name.get(LittleEndian))?);
        let mut thunks = imports.thunks(descriptor.original_first_thunk.get(LittleEndian))?;
        while let Some(thunk) = thunks.next::<ImageNtHeaders64>()? {
            if let Import::Name(hint, name) = imports.import::<ImageNtHeaders64>(thunk)? {
                add(&mut sum, [library, hint.into(), text(name)]);
            }
        }
    }
    let exports = file.export_table()?.ok_or("no exports")?;
    for (pointer, index) in exports.name_iter() {
        add(
            &mut sum,
            [exports.address_by_index(index)?.into(), text(exports.name_from_pointer(pointer)?)],
        );
    }
    Ok(sum)
}

fn by_goblin(input: &[u8]) -> Outcome {
    let (file, mut sum) = (goblin::pe::PE::parse(input)?, 0);
    for import in &file.imports {
        add(
            &mut sum,
            [text(import.dll.as_bytes()), import.ordinal.into(), text(import.name.as_bytes())],
        );
    }
    for export in &file.exports {
        add(&mut sum, [export.rva as u64, text(export.name.unwrap_or_default().as_bytes())]);
    }
    Ok(sum)
}
