"""RDKit's molecules as graphs: a vertex for each atom and an undirected edge for each bond."""

import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np

from ._edge_list import EdgeList, Labels

ATOM, BOND = "atom", "bond"


def from_molecules(molecules: Iterable[Any]) -> tuple[EdgeList, list[int]]:
    """All of them as one graph, and the number of atoms in each.

    No molecule is kept, so a generator of a million needs only the memory of these arrays. RDKit
    has no call that gives all atoms at once, and `map` over their indices is the quickest way."""
    chem = sys.modules["rdkit.Chem"]
    atom, bond = chem.Atom, chem.Bond
    elements: dict[tuple[str, int], int] = defaultdict(count().__next__)
    orders: dict[Any, int] = defaultdict(count().__next__)
    atom_codes, bond_codes, begins, ends = (array("I") for _ in range(4))
    sizes, bond_counts = [], []
    for molecule in molecules:
        atoms = list(map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms())))
        bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
        kinds = zip(map(atom.GetSymbol, atoms), map(atom.GetFormalCharge, atoms))
        atom_codes.extend(map(elements.__getitem__, kinds))
        bond_codes.extend(map(orders.__getitem__, map(bond.GetBondType, bonds)))
        begins.extend(map(bond.GetBeginAtomIdx, bonds))
        ends.extend(map(bond.GetEndAtomIdx, bonds))
        sizes.append(len(atoms))
        bond_counts.append(len(bonds))
    firsts = (np.cumsum(sizes) - sizes).astype(np.uint32)
    symbols = [f"{symbol}{charge:+}" if charge else symbol for symbol, charge in elements]
    graph = EdgeList(
        range(len(atom_codes)),
        np.stack([begins, ends], axis=1) + np.repeat(firsts, bond_counts)[:, None],
        undirected=True,
        vertex_labels=Labels(ATOM, symbols, np.asarray(atom_codes)),
        edge_labels=Labels(BOND, [str(order).lower() for order in orders], np.asarray(bond_codes)),
    )
    return graph, sizes
