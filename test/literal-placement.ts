// The placement rules read as literally as possible, with no thought for speed, and random cities to try them on.
import { createHash } from 'node:crypto';
import { seededRandom } from '../src/rules/random.ts';
import { tableOf } from '../src/rules/table/table.ts';

const GRADES = ['A', 'B', 'C'];
const SUBJECTS = ['x', 'y', 'z'];

export function randomCity(seed) {
  const random = seededRandom(String(seed));
  const some = (items, share = 0.5) => items.filter(() => random.next() < share);
  const maybe = (value, share = 0.3) => (random.next() < share ? value : undefined);
  const schools = ['s1', 's2', 's3'];
  const candidates = Array.from({ length: 2 + random.below(14) }, (_, at) => ({
    candidate: `c${at}`,
    score: random.pick(['0.3', '0.2', '0.20', '0.1', '0.4', '0.3', '', '缺考']),
    ...Object.fromEntries(SUBJECTS.map((subject) => [subject, random.pick([...GRADES, ...GRADES, ''])])),
    lab: random.pick(['合格', '合格', '合格', '不合格', '']),
    from: random.pick(['j1', 'j2', '']),
    area: random.pick(['north', 'south']),
    tags: some(['quota', 'first'], 0.6).join(' '),
  }));
  const steps = [{ grade: 'x' }, { tag: 'first' }, { gradeCounts: SUBJECTS }, { bestSubjects: SUBJECTS }];
  const names = ['b1', 'b2', 'b3'].slice(0, 1 + random.below(3));
  const batches = names.map((name, at) => ({
    name,
    method: random.pick(['parallel', 'sequential', 'tiers', 'penalty']),
    ties: random.pick(['admit-all', 'admit-none', 'lottery']),
    seed: 'seed',
    lines: [0.3, 0.2],
    penalties: random.pick([
      [0, 0.1],
      [0, 0.1, 0.2],
    ]),
    adjust: maybe(true),
    preferences: at > 0 ? maybe('b1') : undefined,
    categories: random.shuffled([
      { name: 'open' },
      {
        name: 'quota',
        needsTag: 'quota',
        floor: maybe({
          column: 'score',
          below: 0.1,
          ...(at > 0 && { batch: 'b1', category: maybe('open', 0.5) }),
          cutOffs: at > 0 ? maybe({ s2: 0.3 }) : { s1: 0.4 },
        }),
        unusedTo: names[at + 1] && maybe({ batch: names.at(-1), category: 'open' }, 0.7),
      },
    ]),
  }));
  const seats = names.flatMap((batch) =>
    schools.flatMap((school) =>
      [
        { category: 'open', from: '', area: random.pick(['', '', 'north']) },
        ...some([{ category: 'open', from: '', area: 'south' }], 0.2),
        ...some(
          [
            { category: 'quota', from: 'j1', area: '' },
            { category: 'quota', from: 'j2', area: 'north' },
            { category: 'quota', from: '', area: '' },
          ],
          0.4,
        ),
      ].map((plan) => ({ ...plan, school, batch, seats: random.below(3) })),
    ),
  );
  const preferences = batches
    .filter((batch) => !batch.preferences)
    .flatMap((batch) =>
      candidates.flatMap(({ candidate }) =>
        some([1, 2, 3, 4], 0.7).map((choice) => ({
          candidate,
          choice,
          school: random.pick(schools),
          batch: batch.name,
          category: random.pick(['', '', 'open', 'quota']),
        })),
      ),
    );
  const priorities = some(schools, 0.25).flatMap((school) => {
    const where = { batch: random.pick(['', 'b1']), category: random.pick(['', 'quota']) };
    return some(candidates, 0.8).map(({ candidate }) => ({ school, candidate, priority: random.below(3), ...where }));
  });
  const conditions = some(
    [
      { column: 'y', atLeast: 'B' },
      { column: 'score', atLeast: 0.2 },
      { columns: SUBJECTS, atOrBelow: 'C', atMost: 1 },
      { column: 'lab', oneOf: ['合格'] },
    ],
    0.25,
  ).map((condition) => ({
    ...condition,
    school: maybe(random.pick(schools), 0.6),
    batch: maybe('b1'),
    category: maybe('quota'),
  }));
  const rules = {
    grades: GRADES,
    order: random.shuffled([{ score: 'score' }, ...some(steps, 0.3)]),
    batches,
    conditions,
  };
  const adjustments = batches
    .filter((batch) => !batch.preferences)
    .flatMap((batch) => some(candidates, 0.7).map(({ candidate }) => ({ candidate, batch: batch.name })));
  return { candidates, seats, preferences, priorities, adjustments, rules };
}

export function folderOf({ rules, ...files }) {
  const asTable = (rows) => tableOf(Object.keys(rows[0] ?? {}), rows.map(Object.values));
  return { rules, ...Object.fromEntries(Object.entries(files).map(([name, rows]) => [name, asTable(rows)])) };
}

const hundredths = (value) => (value === '' || value === '缺考' ? -Infinity : Math.round(value * 100));

function compare(a, b) {
  const at = a.findIndex((part, index) => part !== b[index]);
  return at < 0 ? 0 : a[at] < b[at] ? -1 : 1;
}

export function literalPlace({ candidates, seats, preferences, priorities, adjustments, rules }) {
  const grade = (text) => (rules.grades.includes(text) ? rules.grades.indexOf(text) : 99);
  const tagged = (person, tag) => person.tags.split(' ').includes(tag);
  const matches = (rule, plan) => ['school', 'batch', 'category'].every((key) => !rule[key] || rule[key] === plan[key]);
  const plans = seats.map((plan) => ({ ...plan }));
  const meets = (person, rule) => {
    if (rule.oneOf) return rule.oneOf.includes(person[rule.column]);
    if (rule.columns)
      return rule.columns.filter((column) => grade(person[column]) >= grade(rule.atOrBelow)).length <= rule.atMost;
    return typeof rule.atLeast === 'number'
      ? hundredths(person[rule.column]) >= hundredths(rule.atLeast)
      : grade(person[rule.column]) <= grade(rule.atLeast);
  };
  const orderKey = (person, penalty) =>
    rules.order.flatMap((step) => {
      if (step.score) return [-(hundredths(person[step.score]) - hundredths(penalty))];
      if (step.grade) return [grade(person[step.grade])];
      if (step.tag) return [tagged(person, step.tag) ? 0 : 1];
      if (step.gradeCounts)
        return rules.grades.map((label) => -step.gradeCounts.filter((column) => person[column] === label).length);
      return step.bestSubjects
        .toSorted((a, b) => grade(person[a]) - grade(person[b]))
        .map((column) => step.bestSubjects.indexOf(column));
    });

  const placed = new Map();
  const emptyIn = (plan) => Math.max(0, plan.seats - [...placed.values()].filter((won) => won.plan === plan).length);
  const clearsFloor = (person, plan, floor) => {
    const counted = [...placed.values()].filter(
      (won) => won.choice > 0 && floor.batch && matches({ ...floor, school: plan.school }, won.plan),
    );
    const marks = counted.map((won) => hundredths(won.person.score)).filter(Number.isFinite);
    const cutOff = floor.cutOffs?.[plan.school] ? hundredths(floor.cutOffs[plan.school]) : Math.min(...marks);
    return cutOff === Infinity || hundredths(person.score) >= cutOff - hundredths(floor.below);
  };
  /** Gives the plans that refused someone. */
  const round = (batch, wishesOf, seatsOf) => {
    const applicationsOf = (person) =>
      wishesOf(person).flatMap(({ school, choice, category: named }) =>
        batch.categories
          .filter(({ name, needsTag }) => (!named || named === name) && (!needsTag || tagged(person, needsTag)))
          .flatMap(({ name, floor }) =>
            plans
              .filter((plan) => !floor || clearsFloor(person, plan, floor))
              .filter((plan) => matches({ school, batch: batch.name, category: name }, plan))
              .filter((plan) => ['', person.from].includes(plan.from) && ['', person.area].includes(plan.area))
              .filter((plan) => rules.conditions.every((rule) => !matches(rule, plan) || meets(person, rule)))
              .sort((a, b) => !a.from - !b.from || !a.area - !b.area),
          )
          .flatMap((plan) => {
            const marks = priorities.filter((row) => matches(row, plan));
            const own = marks.find((row) => row.candidate === person.candidate);
            if (marks.length > 0 && !own) return [];
            const key = [
              batch.method === 'tiers'
                ? batch.lines.filter((line) => hundredths(person.score) < hundredths(line)).length
                : 0,
              ['tiers', 'sequential'].includes(batch.method) ? choice : 0,
              -(own?.priority ?? 0),
              ...orderKey(
                person,
                batch.method === 'penalty' ? batch.penalties[Math.min(choice, batch.penalties.length) - 1] : 0,
              ),
              batch.ties === 'lottery'
                ? createHash('sha256').update(`${batch.seed}:${person.candidate}`).digest('hex')
                : '',
            ];
            return [{ person, plan, choice, key }];
          }),
      );
    const lists = candidates.filter(({ candidate }) => !placed.has(candidate)).map(applicationsOf);
    const made = new Set();
    const isRefused = (application) => {
      const rivals = [...made].filter(({ plan }) => plan === application.plan);
      const count = (test) =>
        new Set(rivals.filter(({ key }) => test(compare(key, application.key))).map(({ person }) => person)).size;
      return batch.ties === 'admit-none'
        ? count((order) => order <= 0) > seatsOf(application.plan)
        : count((order) => order < 0) >= seatsOf(application.plan);
    };
    for (let moved = true; moved; ) {
      for (const list of lists) if (list[0]) made.add(list[0]);
      const refused = lists.filter((list) => list[0] && isRefused(list[0]));
      for (const list of refused) list.shift();
      moved = refused.length > 0;
    }
    for (const [won] of lists) if (won) placed.set(won.person.candidate, won);
    return [...made].filter(isRefused).map(({ plan }) => plan);
  };

  for (const batch of rules.batches) {
    const own = (rows, person) =>
      rows.filter((row) => row.candidate === person.candidate && row.batch === (batch.preferences ?? batch.name));
    const refusing = round(
      batch,
      (person) => own(preferences, person).sort((a, b) => a.choice - b.choice),
      (plan) => plan.seats,
    );
    if (batch.adjust) {
      const left = new Map(
        plans.map((plan) => [plan, plan.batch === batch.name && !refusing.includes(plan) ? emptyIn(plan) : 0]),
      );
      const total = (school) =>
        plans.filter((plan) => plan.school === school).reduce((sum, plan) => sum + left.get(plan), 0);
      const schools = [...new Set(plans.map(({ school }) => school))].sort().sort((a, b) => total(b) - total(a));
      const wishesOf = (person) =>
        own(adjustments, person).length > 0 ? schools.map((school) => ({ school, choice: 0 })) : [];
      round({ ...batch, method: 'parallel' }, wishesOf, (plan) => left.get(plan));
    }
    for (const { name, unusedTo } of batch.categories.filter((category) => category.unusedTo)) {
      for (const plan of plans.filter((one) => matches({ batch: batch.name, category: name }, one))) {
        const targets = plans.filter((one) => matches({ ...unusedTo, school: plan.school }, one));
        const target = targets.find(({ area }) => area === plan.area) ?? targets.find(({ area }) => !area);
        if (target) target.seats += emptyIn(plan);
      }
    }
  }
  return candidates.map(({ candidate }) => {
    const won = placed.get(candidate);
    return won
      ? [candidate, won.plan.school, won.plan.batch, won.plan.category, String(won.choice)]
      : [candidate, '', '', '', ''];
  });
}
