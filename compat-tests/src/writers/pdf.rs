//! Writes PDF files by hand, revision by revision.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

pub fn deflate(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

#[derive(Clone)]
pub struct Pdf {
    pub bytes: Vec<u8>,
    /// The number, type, place and index of each object since the last cross-reference section.
    pub rows: Vec<(u32, u8, usize, u8)>,
}

impl Default for Pdf {
    fn default() -> Self {
        Self { bytes: b"%PDF-1.7\n%\xe2\xe3\n".to_vec(), rows: Vec::new() }
    }
}

impl Pdf {
    /// Objects 1 to 4: a catalog, a page tree and two pages.
    pub fn with_pages() -> Self {
        let mut pdf = Self::default();
        pdf.object(1, "<</Type/Catalog/Pages 2 0 R>>")
            .object(2, "<</Type/Pages/Kids[3 0 R 4 0 R]>>");
        pdf.object(3, "<</Type/Page>>").object(4, "<</Type/Page>>");
        pdf
    }

    pub fn object(&mut self, number: u32, body: impl AsRef<[u8]>) -> &mut Self {
        self.rows.push((number, 1, self.bytes.len(), 0));
        writeln!(self.bytes, "{number} 0 obj").unwrap();
        self.bytes.extend([body.as_ref(), b"\nendobj\n"].concat());
        self
    }

    pub fn stream(&mut self, number: u32, keys: &str, data: &[u8]) -> &mut Self {
        let keys = keys.replace("LENGTH", &data.len().to_string());
        self.object(
            number,
            [format!("<<{keys}>>stream\r\n").as_bytes(), data, b"\nendstream"].concat(),
        )
    }

    pub fn object_stream(&mut self, number: u32, objects: &[(u32, &str)]) -> &mut Self {
        let (mut pairs, mut bodies) = (String::new(), String::new());
        for (index, (member, body)) in (0..).zip(objects) {
            self.rows.push((*member, 2, number as usize, index));
            pairs += &format!("{member} {} ", bodies.len());
            bodies += &format!("{body} ");
        }
        let (count, first) = (objects.len(), pairs.len());
        let keys =
            format!("/Type/ObjStm/N {count}/First {first}/Filter[/FlateDecode]/Length LENGTH");
        self.stream(number, &keys, &deflate((pairs + &bodies).as_bytes()))
    }

    pub fn free(&mut self, number: u32) -> &mut Self {
        self.rows.push((number, 0, 0, 0));
        self
    }

    /// Ends a revision with a table whose rows end in `ending`. Returns its offset.
    pub fn table(&mut self, keys: &str, ending: &str) -> usize {
        let start = self.bytes.len();
        self.bytes.extend(b"xref\n");
        let mut rows = std::mem::take(&mut self.rows);
        rows.sort_unstable();
        for run in rows.chunk_by(|row, next| next.0 == row.0 + 1) {
            writeln!(self.bytes, "{} {}", run[0].0, run.len()).unwrap();
            for (_, kind, offset, _) in run {
                let usage = if *kind == 1 { 'n' } else { 'f' };
                write!(self.bytes, "{offset:010} 00000 {usage}{ending}").unwrap();
            }
        }
        write!(self.bytes, "trailer\n<</Root 1 0 R{keys}>>\nstartxref\n{start}\n%%EOF\n").unwrap();
        start
    }

    /// Ends a revision with a cross-reference stream under PNG's Up predictor. Returns its offset.
    pub fn xref_stream(&mut self, number: u32, keys: &str) -> usize {
        let start = self.bytes.len();
        self.rows.push((number, 1, start, 0));
        self.rows.sort_unstable();
        let (mut index, mut data, mut above) = (String::new(), Vec::new(), [0; 4]);
        for &(number, kind, place, detail) in &self.rows {
            index += &format!(" {number} 1");
            let row = [kind, (place >> 8) as u8, place as u8, detail];
            data.push(2);
            data.extend(row.iter().zip(above).map(|(byte, above)| byte.wrapping_sub(above)));
            above = row;
        }
        let keys = format!(
            "/Type/XRef/Root 1 0 R/W[1 2 1]/Index[{index}]/Filter/FlateDecode\
             /DecodeParms<</Predictor 12/Columns 4>>/Length LENGTH{keys}"
        );
        self.stream(number, &keys, &deflate(&data)).rows.clear();
        write!(self.bytes, "startxref\n{start}\n%%EOF\n").unwrap();
        start
    }
}
