-- Players gain availability and tags, and the roster remembers how its sheets were read.

CREATE TABLE readings (
  id INTEGER NOT NULL PRIMARY KEY,
  list TEXT COLLATE "C" NOT NULL
);

-- A column with a constant default is added without rewriting any row.
ALTER TABLE players ADD COLUMN available BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE deleted_players ADD COLUMN available BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE skills ADD COLUMN available BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE other_rankings ADD COLUMN available BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE players ADD COLUMN tags TEXT COLLATE "C";
ALTER TABLE players ADD COLUMN folded_tags TEXT COLLATE "C";
ALTER TABLE deleted_players ADD COLUMN tags TEXT COLLATE "C";

-- An older release that is still running then fails to insert a row, instead of making a player available again.
ALTER TABLE players ALTER COLUMN available DROP DEFAULT;
ALTER TABLE deleted_players ALTER COLUMN available DROP DEFAULT;
ALTER TABLE skills ALTER COLUMN available DROP DEFAULT;
ALTER TABLE other_rankings ALTER COLUMN available DROP DEFAULT;

-- The indexes that selection reads keep the available players together, so that it never passes over the others.
DROP INDEX players_best_desc;
DROP INDEX players_overall_desc;
DROP INDEX skills_ranking_desc;
DROP INDEX other_rankings_desc;
CREATE INDEX players_best_desc ON players (position, available, best DESC, id);
CREATE INDEX players_overall_desc ON players (position, available, overall DESC, id);
CREATE INDEX skills_ranking_desc ON skills (position, skill, available, value DESC, player_id);
CREATE INDEX other_rankings_desc ON other_rankings (position, skill, available, value DESC, player_id);

ANALYZE players, skills, other_rankings;
