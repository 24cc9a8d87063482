mod bands;
mod every_style;
mod filters;
mod media;
mod pen;
