import type { Random } from '../random.ts';

export interface Teacher {
  id: number;
  schoolId: number | null;
}

/**
 * One paper at one site: a teacher for each post, where a post is the set of schools in its room. As many posts as
 * possible go to teachers of other schools, and among those choices to the least loaded. There must be enough teachers.
 */
export function drawPosts(
  posts: Set<number | null>[],
  teachers: Teacher[],
  loads: Map<number, number>,
  random: Random,
): Teacher[] {
  const queue = random.shuffled(teachers).sort((a, b) => (loads.get(a.id) ?? 0) - (loads.get(b.id) ?? 0));
  const order = random.shuffled(posts.map((_, post) => post));
  const holders: (Teacher | undefined)[] = posts.map(() => undefined);
  const place = (teacher: Teacher, tried: Set<number | null>): boolean => {
    // Teachers of one school can take the same posts, so each school is searched once.
    if (tried.has(teacher.schoolId)) return false;
    tried.add(teacher.schoolId);
    const allowed = order.filter((post) => !posts[post]!.has(teacher.schoolId));
    const post = allowed.find((one) => !holders[one]) ?? allowed.find((one) => place(holders[one]!, tried));
    if (post !== undefined) holders[post] = teacher;
    return post !== undefined;
  };
  const spare = queue.filter((teacher) => !place(teacher, new Set()));
  const drawn = holders.map((holder) => holder ?? spare.shift()!);
  for (const { id } of drawn) loads.set(id, (loads.get(id) ?? 0) + 1);
  return drawn;
}
