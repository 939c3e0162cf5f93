//! The order of elimination, which decides how much a factor fills in.

use faer::{
    Side,
    perm::PermRef,
    sparse::linalg::{
        SupernodalThreshold,
        cholesky::{
            CholeskySymbolicParams, SymbolicCholesky, SymmetricOrdering,
            factorize_symbolic_cholesky,
        },
    },
};

use super::{LinearError, SparseMatrix};

/// How a direct solver orders the equations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ordering {
    /// Minimum degree; if that fills in as solids do, nested dissection too, and the better one.
    #[default]
    Automatic,
    /// Approximate minimum degree (Amestoy, Davis and Duff 1996). Quick, and good in the plane.
    MinimumDegree,
    /// Multilevel nested dissection (Karypis and Kumar 1998). Far less fill in large solids.
    NestedDissection,
}

impl Ordering {
    /// Entries of the factor for each equation, above which nested dissection repays its cost.
    const HEAVY_FILL: usize = 150;

    /// The pattern of the factor, in supernodes.
    pub(crate) fn analyse(
        self,
        matrix: &SparseMatrix,
    ) -> Result<SymbolicCholesky<u32>, LinearError> {
        match self {
            Self::MinimumDegree => symbolic(matrix, SymmetricOrdering::Amd),
            Self::NestedDissection => {
                let order = dissect(matrix)?;
                let mut places = vec![0; order.len()];
                for (place, &equation) in order.iter().enumerate() {
                    places[equation as usize] = place as u32;
                }
                let permutation = PermRef::new_checked(&order, &places, order.len());
                symbolic(matrix, SymmetricOrdering::Custom(permutation))
            }
            Self::Automatic => match Self::MinimumDegree.analyse(matrix) {
                Ok(first) if first.len_val() <= Self::HEAVY_FILL * matrix.size() => Ok(first),
                first => match (first, Self::NestedDissection.analyse(matrix)) {
                    (Ok(first), Ok(second)) if second.len_val() < first.len_val() => Ok(second),
                    (first, second) => first.or(second),
                },
            },
        }
    }
}

fn symbolic(
    matrix: &SparseMatrix,
    ordering: SymmetricOrdering<'_, u32>,
) -> Result<SymbolicCholesky<u32>, LinearError> {
    // Supernodes are faster than faer's own choice even on small plane meshes.
    let parameters = CholeskySymbolicParams {
        supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
        ..Default::default()
    };
    factorize_symbolic_cholesky(matrix.as_faer().symbolic(), Side::Lower, ordering, parameters)
        .map_err(|error| LinearError::Other(format!("{error:?}")))
}

/// The equations in the order of their elimination.
fn dissect(matrix: &SparseMatrix) -> Result<Vec<u32>, LinearError> {
    let signed = |indices: &[u32]| indices.iter().map(|&index| index as i32).collect::<Vec<_>>();
    let (starts, rows) = (signed(matrix.column_starts()), signed(matrix.rows()));
    let pattern = feral_metis::CscPattern::new(matrix.size(), &starts, &rows)
        .ok_or_else(|| LinearError::Other("the pattern cannot be dissected".into()))?;
    let order =
        feral_metis::metis_order(&pattern).map_err(|e| LinearError::Other(e.to_string()))?;
    Ok(order.into_iter().map(|equation| equation as u32).collect())
}
