<movie>
  <role model="mannequin"><play clip="wave"/></role>
</movie>
