//! Data arrays in VTK's inline binary form, which keeps the file valid XML.

use base64::{Engine, engine::general_purpose::STANDARD};

/// XML text, to which arrays are appended.
pub(super) struct Arrays(pub(super) String);

impl Arrays {
    pub(super) fn doubles(&mut self, name: &str, vectors: impl Iterator<Item = [f64; 3]>) {
        self.append(name, "Float64", 3, vectors.flatten().map(f64::to_le_bytes));
    }

    pub(super) fn floats<const N: usize>(
        &mut self,
        name: &str,
        rows: impl Iterator<Item = [f64; N]>,
    ) {
        self.append(name, "Float32", N, rows.flatten().map(|value| (value as f32).to_le_bytes()));
    }

    pub(super) fn integers(&mut self, name: &str, values: impl Iterator<Item = usize>) {
        self.append(name, "Int32", 1, values.map(|value| (value as i32).to_le_bytes()));
    }

    pub(super) fn bytes(&mut self, name: &str, values: impl Iterator<Item = u8>) {
        self.append(name, "UInt8", 1, values.map(|value| [value]));
    }

    /// The array is its length in bytes, then its values, all in base64.
    fn append<const SIZE: usize>(
        &mut self,
        name: &str,
        kind: &str,
        components: usize,
        values: impl Iterator<Item = [u8; SIZE]>,
    ) {
        let mut bytes = vec![0; 8];
        values.for_each(|value| bytes.extend_from_slice(&value));
        let length = bytes.len() as u64 - 8;
        bytes[..8].copy_from_slice(&length.to_le_bytes());
        self.0 += &format!("<DataArray type=\"{kind}\" Name=\"{name}\" format=\"binary\"");
        if components > 1 {
            self.0 += &format!(" NumberOfComponents=\"{components}\"");
        }
        self.0.push('>');
        STANDARD.encode_string(bytes, &mut self.0);
        self.0 += "</DataArray>\n";
    }
}
