// The fields that can be plotted, and what they are called. A field that is not listed here is shown by its own name.

/** @type {Record<string, string>} */
const LABELS = {
  'ux': 'Displacement ux', 'uy': 'Displacement uy', 'uz': 'Displacement uz',
  'sxx': 'Effective stress sxx', 'syy': 'Effective stress syy', 'szz': 'Effective stress szz',
  'sxy': 'Shear stress sxy', 'syz': 'Shear stress syz', 'sxz': 'Shear stress sxz',
  'qx': 'Darcy flux qx', 'qy': 'Darcy flux qy', 'qz': 'Darcy flux qz', 'flux': 'Darcy flux',
  'vx': 'Velocity vx', 'vy': 'Velocity vy', 'vz': 'Velocity vz', 'mode': 'Mode shape',
  'ax': 'Acceleration ax', 'ay': 'Acceleration ay', 'az': 'Acceleration az',
  'fx': 'Force fx', 'fy': 'Force fy', 'fz': 'Force fz',
  'normal_stress': 'Effective normal stress', 'local_safety': 'Local safety factor',
  'fines_lost': 'Share of the fines lost',
  'fai': 'Failure approach index', 'head': 'Total head', 'young': 'Young’s modulus', 'poisson': 'Poisson’s ratio',
};

/** What each vector's components start with, by the name of its size. */
const VECTORS = {displacement: 'u', flux: 'q', velocity: 'v', acceleration: 'a', mode: 'mode_'};

/** @param {string} name */
function labelOf(name) {
  return Object.hasOwn(LABELS, name) ? LABELS[name] : name.charAt(0).toUpperCase() + name.slice(1).replace(/_/g, ' ');
}

/** @param {string} name */
function isDisplacement(name) {
  return /^(u[xyz]|displacement)$/.test(name);
}

/** @param {string} name */
function isModal(name) {
  return /^mode(_[xyz])?$/.test(name);
}

/** A field of the results, or the size of a vector of them. */
class Field {
  /**
   * @param {Quantity} quantity
   * @param {Field[]} components
   */
  constructor({name, unit}, components = []) {
    this.name = name;
    this.unit = unit;
    this.label = labelOf(name);
    this.components = components;
    /** @type {Map<object, Float64Array>} */
    this.unpacked = new Map();
  }

  /**
   * @param {{fields: Record<string, Packed>}} holder A frame or a profile.
   * @returns {Float64Array}
   */
  valuesIn(holder) {
    const values = this.unpacked.get(holder) ?? this.unpack(holder);
    this.unpacked.set(holder, values);
    return values;
  }

  /** @param {{fields: Record<string, Packed>}} holder */
  unpack(holder) {
    if (this.components.length === 0) return unpackReals(holder.fields[this.name]);
    const [x, y, z] = this.components.map((component) => component.valuesIn(holder));
    return x.map((value, index) => Math.sqrt(value ** 2 + y[index] ** 2 + (z ? z[index] ** 2 : 0)));
  }
}

/**
 * With the size of each vector before its components.
 * @param {Quantity[]} quantities
 */
function fieldsOf(quantities) {
  const fields = quantities.map((quantity) => new Field(quantity));
  for (const [name, prefix] of Object.entries(VECTORS)) {
    const components = fields.filter((field) => [...'xyz'].some((axis) => field.name === prefix + axis));
    if (components.length > 1) {
      fields.splice(fields.indexOf(components[0]), 0, new Field({name, unit: components[0].unit}, components));
    }
  }
  return fields;
}

/**
 * The two fields to show first.
 * @param {Field[]} fields
 */
function leadingFields(fields) {
  const preferred = [...fields.some(({name}) => name === 'gas_pressure') ? ['saturation', 'gas_pressure'] : [],
                     'fines_lost', 'damage', 'permeability_factor', 'concentration', 'temperature', 'displacement',
                     'peak_opening', 'peak_tension',
                     'normal_stress', 'pore_pressure', 'head',
                     fields.some(({name}) => name === 'uz') ? 'szz' : 'syy'];
  const found = preferred.flatMap((name) => fields.filter((field) => field.name === name));
  return [...new Set([...found, ...fields])].slice(0, 2);
}
