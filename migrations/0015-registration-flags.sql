-- Whether the linked grade 8 record has another name or ID number. It is kept, so that listing the anomalies need not
-- join one whole year to another.
alter table candidate add link_differs boolean not null default false;

create function compare_link() returns trigger language plpgsql as $$
begin
  new.link_differs := exists (select from candidate as earlier
    where earlier.id = new.earlier_id and (earlier.name <> new.name or earlier.id_number <> new.id_number));
  return new;
end $$;
create trigger candidate_link_compared before update of earlier_id, name, id_number on candidate for each row
  when (new.earlier_id is not null or old.link_differs) execute function compare_link();

create function compare_later_link() returns trigger language plpgsql as $$
begin
  update candidate set earlier_id = earlier_id where earlier_id = new.id;
  return null;
end $$;
create trigger candidate_renamed_for_link after update of name, id_number on candidate for each row
  when (new.grade = 8 and (old.name, old.id_number) is distinct from (new.name, new.id_number))
  execute function compare_later_link();

update candidate set earlier_id = earlier_id where earlier_id is not null;

create index candidate_link_unsettled on candidate (year, registration_number)
  where grade = 9 and cancelled_at is null and (earlier_id is null or link_differs);
-- A namesake counts only with the same birth date or school, and a common name has hundreds.
drop index candidate_name_year_idx;
create index candidate_namesakes on candidate (name, year, birth_date, school_id);

-- Kept for the same reason: the data check and the list of missing photos would join the year to all photos.
alter table candidate add has_photo boolean not null default false;

create function note_photos() returns trigger language plpgsql as $$
begin
  update candidate set has_photo = (tg_op = 'INSERT') where id in (select candidate_id from changed);
  return null;
end $$;
create trigger photo_added after insert on candidate_photo referencing new table as changed
  for each statement execute function note_photos();
create trigger photo_removed after delete on candidate_photo referencing old table as changed
  for each statement execute function note_photos();

update candidate set has_photo = true where id in (select candidate_id from candidate_photo);
