mod bands;
mod effects;
mod every_style;
mod filters;
mod media;
mod pen;
mod theses;
mod tone;
